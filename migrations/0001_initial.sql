-- One text for SQLite and PostgreSQL. ROW_ID stands for each one's spelling of an
-- integer key that is never reused. Times are Unix milliseconds; flags are 0 or 1.

-- One row. Every change starts by raising the revision, which puts changes in order.
CREATE TABLE site (
    revision BIGINT NOT NULL
);
INSERT INTO site (revision) VALUES (0);

-- Whose cached sessions each revision outdates. Person 0 stands for everyone.
CREATE TABLE changes (
    revision BIGINT NOT NULL,
    person_id BIGINT NOT NULL
);
CREATE INDEX changes_by_revision ON changes (revision);

CREATE TABLE people (
    id ROW_ID,
    mailbox TEXT NOT NULL UNIQUE,
    email TEXT NOT NULL,
    name TEXT NOT NULL DEFAULT '',
    -- The name in lower case: SQLite folds ASCII only.
    folded_name TEXT NOT NULL DEFAULT '',
    granted TEXT NOT NULL DEFAULT 'public',
    blocked BIGINT NOT NULL DEFAULT 0,
    -- In the last whitelist_file that could be read.
    listed BIGINT NOT NULL DEFAULT 0,
    last_seen BIGINT
);

CREATE TABLE identities (
    id ROW_ID,
    person_id BIGINT NOT NULL REFERENCES people (id) ON DELETE CASCADE,
    issuer TEXT NOT NULL,
    subject TEXT NOT NULL,
    accepted BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    UNIQUE (person_id, issuer, subject)
);

CREATE TABLE sessions (
    id ROW_ID,
    hash TEXT NOT NULL UNIQUE,
    identity_id BIGINT NOT NULL REFERENCES identities (id) ON DELETE CASCADE,
    name TEXT NOT NULL,
    picture TEXT NOT NULL,
    user_agent TEXT NOT NULL,
    address TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    last_seen BIGINT NOT NULL
);
CREATE INDEX sessions_by_identity ON sessions (identity_id);

-- Sign-ins that have gone to a provider and not yet come back.
CREATE TABLE attempts (
    id ROW_ID,
    hash TEXT NOT NULL UNIQUE,
    provider TEXT NOT NULL,
    return_url TEXT NOT NULL,
    created_at BIGINT NOT NULL
);

CREATE TABLE requests (
    id ROW_ID,
    person_id BIGINT NOT NULL UNIQUE REFERENCES people (id) ON DELETE CASCADE,
    identity_id BIGINT NOT NULL REFERENCES identities (id) ON DELETE CASCADE,
    note TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    -- When the webhook is next due; NULL once it has been delivered or given up.
    announce_at BIGINT,
    announce_tries BIGINT NOT NULL DEFAULT 0
);

CREATE TABLE audit (
    id ROW_ID,
    at BIGINT NOT NULL,
    kind TEXT NOT NULL,
    actor TEXT NOT NULL,
    subject TEXT NOT NULL,
    detail TEXT NOT NULL,
    address TEXT NOT NULL
);
CREATE INDEX audit_by_time ON audit (at);
CREATE INDEX audit_by_kind ON audit (kind, id);
CREATE INDEX audit_by_actor ON audit (actor, id);
CREATE INDEX audit_by_subject ON audit (subject, id);
