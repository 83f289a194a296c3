import { isDeepStrictEqual } from 'node:util';
import type { TestClient } from '../../../src/testing';
import type { Fixture } from './fixture';
import { randomFrom, SEED } from './random';
import { Requests, textOf } from './requests';
import { loadWorld } from './worlds';

const REQUESTS_PER_WORLD = 60;

/** Any other code means a fault in the server, or in the generator. */
const REFUSALS = ['BAD_USER_INPUT', 'FORBIDDEN', 'NOT_FOUND', 'CONFLICT'];

export function randomRequests(fixture: Fixture, type: 'Query' | 'Mutation', seed: unknown) {
  const roots = Requests.roots(fixture, type);
  return Array.from({ length: REQUESTS_PER_WORLD }, (_, number) => {
    const random = randomFrom(SEED, seed, number);
    const { field, model } = random.pick(roots);
    return `${type.toLowerCase()} { ${textOf(new Requests(fixture, random).select(field, model, type === 'Query' ? 2 : 1))} }`;
  });
}

export async function askEach({ request }: Pick<TestClient, 'request'>, requests: string[]) {
  const answers = [];
  for (const text of requests) {
    const answer = await request(text);
    const fault = answer.errors?.find(({ extensions }) => !REFUSALS.includes(extensions!.code as string));
    if (fault) throw new Error(`${text}\n${JSON.stringify(fault)}`);
    answers.push(answer);
  }
  return answers;
}

/** Sends the same requests to twin worlds. Gives the first that is answered differently, and the share that had no error. */
export async function searchForLeak(
  fixture: Fixture,
  viewer: Pick<TestClient, 'request'>,
  type: 'Query' | 'Mutation',
  worlds: number,
) {
  let answered = 0;
  for (let world = 0; world < worlds; world++) {
    const requests = randomRequests(fixture, type, world);
    const answers = [];
    for (const twin of ['one', 'other']) {
      await loadWorld(fixture, [SEED, world], [SEED, world, twin]);
      answers.push(await askEach(viewer, requests));
    }
    const [one, other] = answers;
    const at = requests.findIndex((_, index) => !isDeepStrictEqual(one[index], other[index]));
    if (at >= 0) return { leak: [requests[at], JSON.stringify(one[at]), JSON.stringify(other[at])] };
    answered += one.filter(({ errors }) => !errors).length;
  }
  return { share: answered / (worlds * REQUESTS_PER_WORLD) };
}
