import type { Instance } from './processes';

export const JOB = { selections: [{ question: 'bla' }] };

/** What the README has a new user do with the bundled backend. */
export async function doMainJob(server: Instance) {
  const token = await server.signUp();
  const mutation =
    'mutation { createJob(example: "bla", selections: { question: "bla" }) { selections { question } } }';
  expect(await server.data(mutation, {}, token)).toEqual({ createJob: JOB });
  const { feed } = await server.data('{ feed { comments { id } } }');
  expect(Math.max(...feed.map((post: any) => post.comments.length))).toBe(1);
  const explorer = await fetch(server.url, { headers: { accept: 'text/html' } });
  expect([explorer.status, await explorer.text()]).toEqual([200, expect.stringContaining('<script')]);
  return token;
}
