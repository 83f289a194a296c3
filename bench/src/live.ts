import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import WebSocket from 'ws';
import { stopProcess } from './cleanup';
import { encodeRequest } from './connection';
import type { Database } from './database';
import { authorOf, idOf, tokenOf } from './dataset';
import { withConnection } from './load';
import { HOST } from './processes';
import { startServer, type Server } from './servers';
import { quantile, sum } from './statistics';
import { below, type Verdict } from './verdict';

const SUBSCRIBERS = 1_000;
const [WARM_UP_CHANGES, CHANGES] = [10, 30];
const TARGET_MS = 250;
const POST = 1;

const SUBSCRIPTION =
  'subscription { postChanged(where: { published: { equals: true } }) { action id node { title } } }';
const MUTATION =
  'mutation($id: ID!, $title: String) { updateOnePost(where: { id: $id }, data: { title: $title }) { id } }';

async function subscribe({ port }: Server, token: string, onTitle: (title: string) => void): Promise<WebSocket> {
  const socket = new WebSocket(`ws://${HOST}:${port}/graphql`, 'graphql-transport-ws');
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'connection_init', payload: { authorization: `Bearer ${token}` } }));
  await once(socket, 'message');
  socket.on('message', (data) => onTitle(JSON.parse(String(data)).payload.data.postChanged.node.title));
  socket.send(JSON.stringify({ id: '1', type: 'subscribe', payload: { query: SUBSCRIPTION } }));
  return socket;
}

/** The time is from sending a mutation to one subscriber's hearing of it. The next is sent when all have heard. */
async function measure(database: Database, servers: Server[], viewers: number): Promise<Verdict> {
  const sent = { title: '', at: 0 };
  const times: number[] = [];
  const sockets: WebSocket[] = [];
  for (let number = 0; number < SUBSCRIBERS; number++) {
    const server = servers[Math.floor((number * servers.length) / SUBSCRIBERS)] as Server;
    sockets.push(
      await subscribe(
        server,
        tokenOf(number % viewers),
        (title) => title === sent.title && times.push(performance.now() - sent.at),
      ),
    );
  }
  await sleep(1_000);

  await withConnection(servers[0] as Server, async (connection) => {
    for (let change = 1; change <= WARM_UP_CHANGES + CHANGES; change++) {
      if (change === WARM_UP_CHANGES + 1) await database.takeStatements();
      Object.assign(sent, { title: `Change ${change} for ${viewers}`, at: performance.now() });
      await connection.send(
        encodeRequest(
          MUTATION,
          { id: idOf('post', POST), title: sent.title },
          tokenOf(authorOf(POST, database.dataset)),
        ),
      );
      while (times.length < change * SUBSCRIBERS) {
        if (performance.now() - sent.at > 10_000) throw new Error('Some subscribers did not hear of a change.');
        await sleep(5);
      }
    }
  });
  const statements = sum((await database.takeStatements()).map(({ calls }) => calls)) / CHANGES;
  for (const socket of sockets) socket.terminate();
  const check = `Live change, p99 of 1,000 subscribers as ${viewers.toLocaleString('en')} viewers (${statements.toFixed(0)} statements)`;
  return below(check, quantile(times.slice(WARM_UP_CHANGES * SUBSCRIBERS), 0.99), TARGET_MS, 'ms');
}

/** Two instances share the subscribers. */
export async function checkLiveChanges(database: Database): Promise<Verdict[]> {
  console.error('Measuring live changes');
  const servers = await Promise.all([1, 2].map(() => startServer('trellis', database)));
  const verdicts: Verdict[] = [];
  for (const viewers of [10, 100, SUBSCRIBERS]) verdicts.push(await measure(database, servers, viewers));
  await Promise.all(servers.map(({ child }) => stopProcess(child, 'SIGKILL')));
  return verdicts;
}
