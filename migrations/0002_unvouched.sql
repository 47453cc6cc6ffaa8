-- Set on an email's first identity if its provider does not vouch for today's holder of the
-- address, until a superuser confirms it.
ALTER TABLE identities ADD COLUMN unvouched BIGINT NOT NULL DEFAULT 0;
