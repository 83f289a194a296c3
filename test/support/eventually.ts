import { setTimeout as sleep } from 'node:timers/promises';

/** Tries until the attempt stops throwing, and throws its last error when the time is up. */
export async function eventually<Result>(attempt: () => Result | Promise<Result>, ms = 30_000): Promise<Result> {
  const deadline = Date.now() + ms;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(25);
    }
  }
}
