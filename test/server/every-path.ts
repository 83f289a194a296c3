import { HttpQueryError } from 'apollo-server-core';
import { PARTS } from '../support/application';
import { bearer, post, useDatabase, type Served } from './harness';
import { connect } from './socket';

/** A plugin that does what the operation's name asks for. */
const obedientPlugin = {
  async requestDidStart({ request }: any) {
    const order = request.operationName;
    if (order === 'FailAtStart') throw new Error('A secret of the plugin');
    if (order === 'Throttle') throw new HttpQueryError(429, 'Slow down.', false, { 'Retry-After': '5' });
    return {
      async willSendResponse({ response }: any) {
        if (order === 'FailAtEnd') throw new Error('A secret of the plugin');
        if (order !== 'Decorate') return;
        response.extensions = { seen: [response.http.status, request.http.method, request.http.headers.get('x-mine')] };
        response.http.status = 203;
        response.http.headers.set('Cache-Control', 'private, no-transform');
      },
    };
  },
};

export const PATHS = ['apollo', 'compiled', 'plugin'] as const;

/** A server for each way in which an operation can run, on one database. */
export function useEveryPath() {
  const harness = useDatabase();
  const servers = {} as Record<(typeof PATHS)[number], Served>;
  const sockets: Awaited<ReturnType<typeof connect>>[] = [];
  const member = { id: '', token: '' };
  const apolloPlugins: object[] = [];
  PARTS.config = { ...PARTS.config, apolloPlugins };

  beforeAll(async () => {
    servers.apollo = await harness.serve({ COMPILE_AFTER: '1000000', CORS_ORIGINS: 'https://app.example.com' });
    servers.compiled = await harness.serve({ COMPILE_AFTER: '0', CORS_ORIGINS: 'https://app.example.com' });
    apolloPlugins.push(obedientPlugin);
    servers.plugin = await harness.serve({ COMPILE_AFTER: '1', CORS_ORIGINS: 'https://app.example.com' });
    Object.assign(member, await harness.member());
    for (const path of PATHS) sockets.push(await connect(servers[path].url, member.token));
  });

  let lastId = 0;

  /**
   * Sends an operation down every path, by POST, over a socket and, if it is a query, by GET. Expects the same answer
   * from all, and returns it. The variables are JSON text, so that they can hold any number.
   */
  async function ask(query: string, variables = '{}') {
    const body = `{"query": ${JSON.stringify(query)}, "variables": ${variables}}`;
    const answers = [];
    for (const [index, path] of PATHS.entries()) {
      const { url } = servers[path];
      answers.push(JSON.parse((await post(url, body, bearer(member.token))).text));
      const id = `raw ${++lastId}`;
      sockets[index].socket.send(`{"id": "${id}", "type": "subscribe", "payload": ${body}}`);
      answers.push(await sockets[index].next(id));
      if (query.startsWith('mutation')) continue;
      const response = await fetch(`${url}?${new URLSearchParams({ query, variables })}`, {
        headers: bearer(member.token),
      });
      answers.push(JSON.parse(await response.text()));
    }
    expect(answers).toEqual(answers.map(() => answers[0]));
    const { data, errors } = answers[0];
    const { code, validationErrors: problems } = errors?.[0].extensions ?? {};
    return { data, errors, code, problems };
  }

  return { harness, servers, member, ask };
}
