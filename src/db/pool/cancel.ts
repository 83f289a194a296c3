import { connect } from 'node:net';

const CANCEL_REQUEST_CODE = 80_877_102;
const TIMEOUT_MS = 1_000;

export interface Backend {
  host: string;
  port: number;
  processID: number;
  secretKey: number;
}

/** Asks the server to stop a connection's statement. The protocol wants this on a connection of its own. */
export function cancelStatement({ host, port, processID, secretKey }: Backend): Promise<void> {
  const request = Buffer.alloc(16);
  [request.length, CANCEL_REQUEST_CODE, processID, secretKey].forEach((value, i) => request.writeInt32BE(value, i * 4));
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.setTimeout(TIMEOUT_MS, () => socket.destroy());
  // A server out of reach has nothing that we could stop.
  socket.on('error', () => {});
  socket.resume().write(request);
  return new Promise((resolve) => socket.once('close', () => resolve()));
}
