import type { IncomingMessage } from 'node:http';
import proxyAddress from 'proxy-addr';
import type { Settings } from '../../settings/settings';

/** Sent with every response. The explorer's page widens the policy to its own files. */
export const SECURITY_HEADERS = {
  'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  'Strict-Transport-Security': 'max-age=31536000',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
};

/** A proxy's request id is kept if it is plain enough for a header and a log. */
export function requestIdOf({ headers }: IncomingMessage): string | undefined {
  const id = headers['x-request-id'];
  return typeof id === 'string' && /^[\w.:=-]{1,128}$/.test(id) ? id : undefined;
}

export type AddressReader = (request: IncomingMessage) => string;

/** Reads the caller's address as Express's `trust proxy` does, for requests that never reach Express too. */
export function addressReader({ trustProxy }: Settings): AddressReader {
  if (trustProxy === false) return ({ socket }) => socket.remoteAddress ?? '';
  const isTrusted =
    typeof trustProxy === 'string'
      ? proxyAddress.compile(trustProxy.split(','))
      : (_address: string, hop: number): boolean => trustProxy === true || hop < trustProxy;
  return (request) => proxyAddress(request, isTrusted) ?? '';
}
