import { isRunning } from './cleanup';
import { encodeRequest } from './connection';
import type { Database } from './database';
import { idOf, tokenOf, type Dataset } from './dataset';
import { applyLoad } from './load';
import { residentMegabytes } from './processes';
import { startServer } from './servers';
import { median } from './statistics';
import { atMost, type Verdict } from './verdict';

const MEMORY_LIMIT_MB = 400;
const SAMPLES = 600;
const REPEATS = 25;

const FIELDS = [
  'title',
  'content',
  'published',
  'version',
  'createdAt',
  'updatedAt',
  'authorId',
  'author { id name }',
  'tags { name }',
  'commentsCount',
  'comments(take: 3) { id body author { name } }',
];

/** Each number gives its own name, alias and literals, and its bits choose the fields, so the SQL varies too. */
function queryText(number: number, { posts }: Dataset): string {
  const fields = FIELDS.filter((_, bit) => (number >> bit) & 1).join(' ');
  const page = `where: { id: { gt: "${idOf('post', number % posts)}" } }, take: ${1 + (number % 19)}`;
  return `query Soak${number} { page${number}: posts(${page}) { id ${fields} } }`;
}

/** Half the requests bring a new text. The rest repeat one for a while, to fill caches that wait for repeats. */
function everNewRequests(dataset: Dataset): () => Buffer {
  let sent = 0;
  return () => {
    sent += 1;
    const number = sent % 2 === 0 ? sent / 2 : Math.floor(sent / 2 / REPEATS) * REPEATS;
    const token = sent % 3 === 0 ? tokenOf(sent % dataset.users) : undefined;
    return encodeRequest(queryText(number, dataset), {}, token);
  };
}

export async function soak(database: Database, seconds: number): Promise<Verdict[]> {
  console.error(`Soaking for ${seconds} s`);
  const server = await startServer('trellis', database);
  const samples = [residentMegabytes(server.child)];
  const sampler = setInterval(
    () => isRunning(server.child) && samples.push(residentMegabytes(server.child)),
    (seconds * 1000) / SAMPLES,
  );
  const load = await applyLoad(server, everNewRequests(database.dataset), seconds).finally(() =>
    clearInterval(sampler),
  );

  const quarter = (index: number): number =>
    median(samples.slice((samples.length * index) / 4, (samples.length * (index + 1)) / 4));
  const quarters = [0, 1, 2, 3].map((index) => quarter(index).toFixed(0)).join(', ');
  const peak = Math.max(...samples);
  return [
    {
      check: `Soak of ${seconds} s, peak memory`,
      measured: `${peak.toFixed(0)} MB (${load.latenciesMs.length} requests)`,
      target: `under ${MEMORY_LIMIT_MB} MB`,
      met: peak < MEMORY_LIMIT_MB,
    },
    atMost('Soak, memory in the last quarter against the third', quarter(3) / quarter(2), 1.05, `${quarters} MB`),
  ];
}
