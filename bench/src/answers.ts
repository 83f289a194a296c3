import { deepStrictEqual } from 'node:assert';
import { withConnection } from './load';
import { undoWrites } from './seed';
import type { Server } from './servers';
import { requestFor, type Workload } from './workloads';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** New ids and cursors differ between servers, and PostGraphile wraps counts and links in an object, aliased `value`. */
function normalize(key: string, value: unknown): unknown {
  if (key === 'newId') return UUID.test(String(value)) ? 'a UUID' : value;
  if (key === 'cursor') return typeof value;
  return typeof value === 'object' && value !== null && 'value' in value ? value.value : value;
}

function answersOf(server: Server, workload: Workload, samples: number): Promise<unknown[]> {
  return withConnection(server, async (connection) => {
    const answers: unknown[] = [];
    for (let index = 0; index < samples; index++) {
      const body = await connection.send(requestFor(workload, server, index));
      answers.push((JSON.parse(body.toString(), normalize) as { data: unknown }).data);
    }
    return answers;
  });
}

/** Throws unless each server answers exactly as the reference does. */
export async function checkAnswers(
  workload: Workload,
  reference: Server,
  servers: Server[],
  samples = 20,
): Promise<void> {
  const expected = await answersOf(reference, workload, samples);
  for (const server of servers.filter((other) => other !== reference)) {
    const answers = await answersOf(server, workload, samples);
    try {
      answers.forEach((answer, index) => deepStrictEqual(answer, expected[index]));
    } catch (cause) {
      const difference = (cause as Error).message;
      throw new Error(`${workload.title}: ${server.title} (+) and ${reference.title} (-) differ.\n${difference}`, {
        cause,
      });
    }
  }
  if (workload.writes) await undoWrites(reference.database.url, reference.database.dataset);
}
