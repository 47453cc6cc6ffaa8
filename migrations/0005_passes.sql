ALTER TABLE apps ADD COLUMN jwt BIGINT NOT NULL DEFAULT 0;
ALTER TABLE apps ADD COLUMN preflight BIGINT NOT NULL DEFAULT 0;
ALTER TABLE apps ADD COLUMN basic_auth BIGINT NOT NULL DEFAULT 0;

-- Tokens and guest links.
CREATE TABLE passes (
    id ROW_ID,
    hash TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    app TEXT NOT NULL,
    -- Whose token it is, or who made the link. NULL for a link from the command line.
    person_id BIGINT REFERENCES people (id) ON DELETE CASCADE,
    -- If that person made it themselves, the identity that they were signed in with.
    identity_id BIGINT REFERENCES identities (id) ON DELETE CASCADE,
    name TEXT NOT NULL,
    -- These two narrow a guest link.
    path TEXT NOT NULL,
    can_write BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    ends_at BIGINT NOT NULL,
    used_at BIGINT,
    -- How often a guest link has been opened.
    uses BIGINT NOT NULL DEFAULT 0
);
CREATE INDEX passes_by_person ON passes (person_id);
CREATE INDEX passes_by_identity ON passes (identity_id);
CREATE INDEX passes_by_app ON passes (app, kind);

-- A session's stand-in on a host of another domain. While it has a binder, the hash is that of
-- a one-time code, and afterwards that of the host's cookie.
CREATE TABLE host_sessions (
    id ROW_ID,
    hash TEXT NOT NULL UNIQUE,
    session_id BIGINT NOT NULL REFERENCES sessions (id) ON DELETE CASCADE,
    host TEXT NOT NULL,
    binder TEXT NOT NULL,
    return_url TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX host_sessions_by_session ON host_sessions (session_id, host);
