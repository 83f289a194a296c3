import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/eventually';
import { serve } from '../support/processes';
import { createJob, migratedDatabase, subscribe, usePostgresServer } from './support';

const postgres = usePostgresServer();

test.each(['fast', 'immediate'])('a PostgreSQL restart (%s) under load is UNAVAILABLE, then over', async (mode) => {
  const server = await serve(await migratedDatabase(postgres));
  const token = await server.signUp();
  const expectEvent = subscribe(server);
  await expectEvent(server, token, 'before');

  const outcomes: string[] = [];
  const deadline = Date.now() + 60_000;
  let loading = true;
  const load = Array.from({ length: 9 }, async (_, i) => {
    for (let n = 0; loading && Date.now() < deadline; n++) {
      const read = () => server.request('{ posts { id author { id } } }', {}, i % 3 === 1 ? token : undefined);
      const { errors } = await (i % 3 === 0 ? createJob(server, token, `${i}-${n}`) : read());
      outcomes.push(errors?.[0].extensions.code ?? 'OK');
      await sleep(5);
    }
  });
  const settlesOn = (outcome: string) => eventually(() => expect(outcomes.slice(-50)).toEqual(Array(50).fill(outcome)));

  await settlesOn('OK');
  await postgres.stop(mode);
  await settlesOn('UNAVAILABLE');
  expect([await server.statusOf('/healthz'), await server.statusOf('/readyz')]).toEqual([200, 503]);
  await postgres.start();
  await settlesOn('OK');
  loading = false;
  await Promise.all(load);

  expect(new Set(outcomes)).toEqual(new Set(['OK', 'UNAVAILABLE']));
  expect(await server.statusOf('/readyz')).toBe(200);
  expect(expectEvent.errors).toMatchObject([{ extensions: { code: 'UNAVAILABLE' } }]);
  await eventually(() => expect(server.output.stdout).toContain('Listening for database events again.'));
  await subscribe(server)(server, token, 'after');
  expect(await server.stop()).toMatchObject({ code: 0 });
});
