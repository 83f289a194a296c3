import { createHash } from 'node:crypto';

/** For a longer search: SEED=7 RUNS=10 npx jest test/projects. RUNS multiplies the number of cases. */
export const SEED = Number(process.env.SEED ?? 1);
export const runs = (usual: number) => Math.ceil(usual * Number(process.env.RUNS ?? 1));

export type Random = ReturnType<typeof randomFrom>;

/** The same draws for the same seed. A row or a request can have a seed of its own, and so be made again alone. */
export function randomFrom(...seed: unknown[]) {
  let draws = 0;
  const next = () => createHash('md5').update(`${seed.join()} ${draws++}`).digest().readUInt32BE() / 2 ** 32;
  const pick = <T>(items: readonly T[]) => items[Math.floor(next() * items.length)];
  const chance = (share: number) => next() < share;
  const some = <T>(items: readonly T[], most: number) =>
    items.length === 0 ? [] : [...new Set(Array.from({ length: 1 + Math.floor(next() * most) }, () => pick(items)))];
  return { pick, chance, some };
}
