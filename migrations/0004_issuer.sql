-- The OpenID Connect client of an app, if it was added in the console or on the command line.
CREATE TABLE clients (
    id ROW_ID,
    app TEXT NOT NULL UNIQUE,
    preset TEXT NOT NULL,
    -- Empty for a public client.
    secret_hash TEXT NOT NULL,
    -- These two are lists, separated by spaces.
    redirect_uris TEXT NOT NULL,
    post_logout_uris TEXT NOT NULL,
    logout_uri TEXT NOT NULL,
    -- JSON: by claim, and then by role.
    role_claims TEXT NOT NULL
);

CREATE TABLE signing_keys (
    id ROW_ID,
    kid TEXT NOT NULL UNIQUE,
    modulus TEXT NOT NULL,
    -- PKCS #8 in base64url, encrypted if is_sealed. Erased once the key is retired.
    private_key TEXT NOT NULL,
    is_sealed BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    retired_at BIGINT
);

-- What apps know a person by. Of someone deleted only the hash stays, against a reuse.
CREATE TABLE handles (
    id ROW_ID,
    person_id BIGINT UNIQUE REFERENCES people (id) ON DELETE SET NULL,
    sub TEXT NOT NULL,
    username TEXT NOT NULL,
    username_hash TEXT NOT NULL UNIQUE
);

-- One sign-in to an app. It outlasts its identity or session until the app has been told.
CREATE TABLE connections (
    id ROW_ID,
    app TEXT NOT NULL,
    identity_id BIGINT REFERENCES identities (id) ON DELETE SET NULL,
    session_id BIGINT REFERENCES sessions (id) ON DELETE SET NULL,
    sub TEXT NOT NULL,
    sid TEXT NOT NULL,
    scope TEXT NOT NULL,
    -- It has offline_access, and so outlives its session.
    is_lasting BIGINT NOT NULL,
    -- The code went to a phone app or to loopback.
    is_on_device BIGINT NOT NULL,
    name TEXT NOT NULL,
    picture TEXT NOT NULL,
    user_agent TEXT NOT NULL,
    -- The role that the app was last told of, and then the groups, separated by spaces.
    told TEXT NOT NULL,
    -- As the client had it then, for when the client is gone.
    logout_uri TEXT NOT NULL,
    auth_time BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    -- NULL until the code is redeemed.
    used_at BIGINT,

    code_hash TEXT NOT NULL UNIQUE,
    redirect_uri TEXT NOT NULL,
    nonce TEXT NOT NULL,
    code_challenge TEXT NOT NULL,

    -- A refresh token has two halves: one for the connection's life, and one that may rotate.
    refresh_family TEXT NOT NULL DEFAULT '',
    refresh_current TEXT NOT NULL DEFAULT '',
    refresh_previous TEXT NOT NULL DEFAULT '',
    refresh_salt TEXT NOT NULL DEFAULT '',
    rotated_at BIGINT NOT NULL DEFAULT 0
);
CREATE INDEX connections_by_identity ON connections (identity_id, app);
CREATE INDEX connections_by_session ON connections (session_id);
CREATE INDEX connections_by_sid ON connections (sid);
CREATE INDEX connections_by_family ON connections (refresh_family);

CREATE TABLE access_tokens (
    id ROW_ID,
    hash TEXT NOT NULL UNIQUE,
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    scope TEXT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX access_tokens_by_connection ON access_tokens (connection_id);

-- Back-channel logouts that apps are still owed.
CREATE TABLE logouts (
    id ROW_ID,
    app TEXT NOT NULL,
    sub TEXT NOT NULL,
    sid TEXT NOT NULL UNIQUE,
    logout_uri TEXT NOT NULL,
    due_at BIGINT NOT NULL,
    tries BIGINT NOT NULL DEFAULT 0
);
