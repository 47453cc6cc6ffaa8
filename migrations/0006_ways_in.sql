-- A bound identity is found by its issuer and subject, whatever email its provider gives. An
-- invitation binds one, and so does its person by adding it. A passkey is one too.
ALTER TABLE identities ADD COLUMN is_bound BIGINT NOT NULL DEFAULT 0;
-- The identity that its person was signed in with when they added it.
ALTER TABLE identities ADD COLUMN parent_id BIGINT;
-- For a passkey: what its person calls it, its public key and counter as JSON, and its last use.
ALTER TABLE identities ADD COLUMN name TEXT NOT NULL DEFAULT '';
ALTER TABLE identities ADD COLUMN passkey TEXT NOT NULL DEFAULT '';
ALTER TABLE identities ADD COLUMN used_at BIGINT;
CREATE INDEX identities_by_subject ON identities (subject, issuer);

-- It was approved from another device.
ALTER TABLE sessions ADD COLUMN is_limited BIGINT NOT NULL DEFAULT 0;
-- JSON: what it is for, if that is more than signing in.
ALTER TABLE attempts ADD COLUMN purpose TEXT NOT NULL DEFAULT '';
ALTER TABLE clients ADD COLUMN device_grant BIGINT NOT NULL DEFAULT 0;

CREATE TABLE invitations (
    id ROW_ID,
    hash TEXT NOT NULL UNIQUE,
    person_id BIGINT NOT NULL REFERENCES people (id) ON DELETE CASCADE,
    -- NULL for one from the command line.
    maker_id BIGINT REFERENCES people (id) ON DELETE CASCADE,
    role TEXT NOT NULL,
    -- With a space before and after each.
    group_names TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    ends_at BIGINT NOT NULL
);

-- Devices that wait to be approved from another.
CREATE TABLE device_codes (
    id ROW_ID,
    hash TEXT NOT NULL UNIQUE,
    -- The hash of the short code that it shows.
    shown_hash TEXT NOT NULL UNIQUE,
    -- Empty for a browser, which has a return address in place of a scope.
    app TEXT NOT NULL,
    wish TEXT NOT NULL,
    user_agent TEXT NOT NULL,
    address TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    polled_at BIGINT NOT NULL DEFAULT 0,
    -- NULL until it is answered. Then 1 or 0, with the session that answered.
    is_approved BIGINT,
    session_id BIGINT REFERENCES sessions (id) ON DELETE CASCADE
);
CREATE INDEX device_codes_by_session ON device_codes (session_id);
