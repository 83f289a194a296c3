import { Client } from 'pg';
import { createServerDatabase, runSql } from '../support/database';
import { eventually } from '../support/eventually';
import { startPgBouncer } from '../support/postgres';
import { serve, trellis, type Instance } from '../support/processes';
import { createJob, subscribe, usePostgresServer } from './support';

const postgres = usePostgresServer();

describe.each(['directly', 'through PgBouncer in transaction mode'])('two instances, connected %s', (route) => {
  let direct: string;
  let bouncer: Awaited<ReturnType<typeof startPgBouncer>> | undefined;
  let env: Record<string, string>;
  let one: Instance;
  let two: Instance;
  let token: string;

  /** Holds a lock that makes every statement on tags wait. */
  async function whileTagsAreLocked(work: () => Promise<void>) {
    const client = new Client(direct);
    await client.connect();
    await client.query('BEGIN; LOCK "Tag"');
    await work().finally(() => client.end());
  }

  const waitingStatements = async () => (await runSql(direct, 'SELECT FROM pg_locks WHERE NOT granted')).rowCount;

  beforeAll(async () => {
    direct = (await createServerDatabase(postgres.url)).env.DATABASE_URL;
    bouncer = route === 'directly' ? undefined : await startPgBouncer(direct);
    env = { DATABASE_URL: bouncer?.url ?? direct, DIRECT_DATABASE_URL: direct, AUTH_ATTEMPTS_PER_MINUTE: '6' };
  });

  afterAll(async () => {
    await Promise.all([one.stop(), two.stop()]);
    await bouncer?.remove();
  });

  test('refuse to start until migrated, and of three deploys at once only one migrates', async () => {
    await expect(serve(env)).rejects.toThrow('Run "trellis migrate deploy" first.');
    const deploys = await Promise.all([1, 2, 3].map(() => trellis(['migrate', 'deploy'], env)));
    expect(deploys.map(({ code }) => code)).toEqual([0, 0, 0]);
    expect(deploys.filter(({ stderr }) => /Applying migration \d+_init/.test(stderr))).toHaveLength(1);
    expect((await runSql(direct, "SELECT FROM pg_locks WHERE locktype = 'advisory'")).rowCount).toBe(0);
    [one, two] = await Promise.all([serve(env), serve({ ...env, MAX_STATEMENT_MS: '3000' })]);
  });

  test('share tokens', async () => {
    const first = await one.signUp();
    expect(await two.data('{ me { email } }', {}, first)).toEqual({ me: { email: 'ada@example.com' } });
    await two.data('mutation { signOut }', {}, first);
    expect((await one.request('{ me { email } }', {}, first)).errors![0].extensions.code).toBe('UNAUTHENTICATED');
    token = await two.signIn();
  });

  test('share idempotency keys', async () => {
    const sends = Array.from({ length: 50 }, (_, i) => createJob(i % 2 ? one : two, token, 'once', 'key'));
    const answers = await Promise.all(sends);
    const { jobs } = await one.data('{ jobs { id } }', {}, token);
    expect(jobs).toHaveLength(1);
    expect(answers).toEqual(Array(50).fill({ data: { createOneJob: jobs[0] } }));
  });

  test('share events', () => subscribe(two)(one, token, 'news'));

  test('share rate limits', async () => {
    await runSql(direct, 'DELETE FROM trellis.rate_limits');
    const codes = [];
    for (const instance of [one, two, one, two, one, two, one, two]) {
      const { errors } = await instance.request(
        'mutation { signIn(email: "no@example.com", password: "x") { token } }',
      );
      codes.push(errors![0].extensions.code);
    }
    expect(codes).toEqual([...Array(6).fill('UNAUTHENTICATED'), 'RATE_LIMITED', 'RATE_LIMITED']);
  });

  test('stop a slow statement on the server too', () =>
    whileTagsAreLocked(async () => {
      const { errors } = await two.request('{ tags { id } }');
      expect(errors![0].extensions).toMatchObject({ code: 'LIMIT_EXCEEDED', limit: 'MAX_STATEMENT_MS' });
      await eventually(async () => expect(await waitingStatements()).toBe(0));
    }));

  test('leave no setting or prepared statement on a session that others get', async () => {
    const state = "SELECT current_setting('statement_timeout') AS timeout, count(*)::int FROM pg_prepared_statements";
    expect((await runSql(env.DATABASE_URL, state)).rows).toEqual([{ timeout: '0', count: 0 }]);
  });

  test('finish a running request after SIGTERM', async () => {
    let answer;
    await whileTagsAreLocked(async () => {
      answer = one.data('{ tags { name } }');
      await eventually(async () => expect(await waitingStatements()).toBe(1));
      void one.stop();
      await eventually(() => expect(one.statusOf('/healthz')).rejects.toThrow());
    });
    expect(await answer).toEqual({ tags: [{ name: 'once' }] });
    expect(await one.finished).toMatchObject({ code: 0 });
  });
});
