/** The user whose token has the hash in `parameter`. */
export function viewerSql(parameter: string): string {
  return `SELECT user_id::uuid AS "userId" FROM trellis.account_tokens WHERE token_hash = ${parameter} AND expires_at > now()`;
}

/** Writes a job as the tables `job`, `selection` and `link`. $1 is its title, $2 its selections and $3 its tag. */
export function insertJobSql(owner: string): string {
  return `
    WITH job AS (
      INSERT INTO "Job" (id, "updatedAt", title, "ownerId") VALUES (gen_random_uuid(), now(), $1, ${owner})
      RETURNING id, title, "ownerId"
    ), selection AS (
      INSERT INTO "Selection" (id, "updatedAt", question, position, "jobId", "ownerId")
      SELECT gen_random_uuid(), now(), s.question, s.position, job.id, job."ownerId"
      FROM job, json_to_recordset($2) AS s (question text, position int)
      RETURNING question, position
    ), link AS (
      INSERT INTO "_JobToTag" ("A", "B") SELECT job.id, (SELECT id FROM "Tag" WHERE name = $3) FROM job
      RETURNING "B"
    )`;
}
