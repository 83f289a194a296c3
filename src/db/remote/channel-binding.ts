import type { Client } from 'pg';

const BOUND_SCRAM = 'SCRAM-SHA-256-PLUS';

/**
 * `pg` binds the password to the TLS channel only if the server offers to. For `channel_binding=require`, this drops a
 * connection that would be let in any other way, before the password is sent.
 */
export function requireChannelBinding({ connection }: Client): void {
  let isBound = false;
  const refuse = (): void => {
    const error = new Error('The URL has channel_binding=require, but the server does not offer channel binding.');
    connection.stream.destroy();
    connection.emit('error', error);
  };
  connection.on('authenticationCleartextPassword', refuse);
  connection.on('authenticationMD5Password', refuse);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!mechanisms.includes(BOUND_SCRAM)) refuse();
  });
  // `pg` checks the server's proof in this message.
  connection.on('authenticationSASLFinal', () => (isBound = true));
  connection.once('readyForQuery', () => isBound || refuse());
}
