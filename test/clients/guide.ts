import { transformSync } from 'esbuild';
import WebSocket from 'ws';
import { fencesOf } from '../docs/fences';

/** Runs the code in docs/frontend.md that makes a client, against the server at `url`, and returns that client. */
export function clientFromGuide<Client>(className: string, url: string, token: string): Client {
  const { text } = fencesOf('docs/frontend.md').find(({ text }) => text.includes(`const client = new ${className}(`))!;
  const source = text.replaceAll('127.0.0.1:4000', new URL(url).host);
  const { code } = transformSync(`${source}\nexport { client };`, { loader: 'ts', format: 'cjs' });
  const module = { exports: {} as { client: Client } };
  // Browsers have it, and Node 20 does not.
  Object.assign(globalThis, { WebSocket });
  new Function('require', 'module', 'token', code)(require, module, token);
  return module.exports.client;
}
