-- Apps and groups that were made in the console or on the command line. Those of the
-- configuration have no row, so other tables refer to both kinds by name.
CREATE TABLE apps (
    id ROW_ID,
    name TEXT NOT NULL UNIQUE,
    url TEXT NOT NULL,
    title TEXT NOT NULL,
    about TEXT NOT NULL,
    role TEXT NOT NULL,
    gate BIGINT NOT NULL
);

CREATE TABLE icons (
    id ROW_ID,
    app TEXT NOT NULL UNIQUE,
    -- A hash of the file, for its address.
    version TEXT NOT NULL,
    base64 TEXT NOT NULL
);

CREATE TABLE named_groups (
    id ROW_ID,
    name TEXT NOT NULL UNIQUE
);

-- In these three, the largest BIGINT stands for no end.
CREATE TABLE memberships (
    id ROW_ID,
    group_name TEXT NOT NULL,
    person_id BIGINT NOT NULL REFERENCES people (id) ON DELETE CASCADE,
    ends_at BIGINT NOT NULL,
    UNIQUE (person_id, group_name)
);

CREATE TABLE person_grants (
    id ROW_ID,
    app TEXT NOT NULL,
    person_id BIGINT NOT NULL REFERENCES people (id) ON DELETE CASCADE,
    ends_at BIGINT NOT NULL,
    UNIQUE (person_id, app)
);

CREATE TABLE group_grants (
    id ROW_ID,
    app TEXT NOT NULL,
    group_name TEXT NOT NULL,
    ends_at BIGINT NOT NULL,
    UNIQUE (group_name, app)
);

-- The hash of the cookie that only Porch's own host is sent. Empty for older sessions.
ALTER TABLE sessions ADD COLUMN proof TEXT NOT NULL DEFAULT '';

-- A person may have one request open for each app, and one, with no app, for a role.
CREATE TABLE access_requests (
    id ROW_ID,
    person_id BIGINT NOT NULL REFERENCES people (id) ON DELETE CASCADE,
    identity_id BIGINT NOT NULL REFERENCES identities (id) ON DELETE CASCADE,
    app TEXT NOT NULL DEFAULT '',
    note TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    -- When the webhook is next due; NULL once it has been delivered or given up.
    announce_at BIGINT,
    announce_tries BIGINT NOT NULL DEFAULT 0,
    UNIQUE (person_id, app)
);
INSERT INTO access_requests (person_id, identity_id, note, created_at, announce_at, announce_tries)
    SELECT person_id, identity_id, note, created_at, announce_at, announce_tries FROM requests ORDER BY id;
DROP TABLE requests;
ALTER TABLE access_requests RENAME TO requests;
