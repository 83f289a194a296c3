-- Passwords, tokens, attempts and idempotency keys move to Trellis's own schema, which "trellis migrate deploy" makes.
LOCK "Password", "Session", "Attempts", "Outcome";

DO $$
BEGIN
  IF to_regclass('trellis.layout_version') IS NOT NULL THEN
    INSERT INTO trellis.account_passwords (user_id, hash)
    SELECT "userId", "hash" FROM "Password";

    INSERT INTO trellis.account_tokens (token_hash, user_id, expires_at)
    SELECT "tokenHash", "userId", "expiresAt" AT TIME ZONE 'UTC' FROM "Session";

    INSERT INTO trellis.rate_limits (key, points, expire)
    SELECT "key", "points", "expire" FROM "Attempts";

    INSERT INTO trellis.idempotency_keys (viewer_id, key, request_hash, result, expires_at)
    SELECT "userId", "key", "requestHash", "result", "expiresAt" AT TIME ZONE 'UTC' FROM "Outcome";
  ELSIF EXISTS (SELECT FROM "Password") OR EXISTS (SELECT FROM "Session") OR EXISTS (SELECT FROM "Outcome") THEN
    RAISE 'Apply this migration with "trellis migrate deploy", which makes the tables that the passwords move to.';
  END IF;
END $$;

DROP TABLE "Password", "Session", "Attempts", "Outcome";
