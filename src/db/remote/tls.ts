import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createSecureContext, rootCertificates, type ConnectionOptions } from 'node:tls';
import { messageOf, OperatorError } from '../../base/operator-error';
import type { DatabaseUrl } from '../../settings/database-url';

type Parameters = DatabaseUrl['parameters'];
type FileParameter = 'sslrootcert' | 'sslcert' | 'sslkey' | 'sslidentity';

/** How much of the server's certificate is checked. */
type Checking = 'no TLS' | 'nothing' | 'issuer' | 'issuer and host';

const FILES: FileParameter[] = ['sslrootcert', 'sslcert', 'sslkey', 'sslidentity'];

/** With `uselibpqcompat=true`, `pg` gives the modes the weaker meanings that they have in psql. */
function libpqChecking({ sslmode, sslrootcert }: Parameters, setting: string): Checking {
  const hasOwnIssuer = sslrootcert !== undefined && sslrootcert !== 'system';
  if (sslmode === 'verify-ca' && !hasOwnIssuer) {
    throw new OperatorError(`${setting} has sslmode=verify-ca, which needs sslrootcert=<file of the issuer>.`);
  }
  if (sslrootcert === 'system') return 'issuer and host';
  if (sslmode === 'verify-ca' || (sslmode === 'require' && hasOwnIssuer)) return 'issuer';
  return sslmode === 'prefer' || sslmode === 'require' ? 'nothing' : 'issuer and host';
}

/** What `pg` makes of the URL, which is what the first release did. Undefined if the URL leaves it to PGSSLMODE. */
function pgChecking(parameters: Parameters, setting: string): Checking | undefined {
  const { ssl, sslmode, sslrootcert, sslcert, sslkey, sslnegotiation, uselibpqcompat } = parameters;
  if (sslmode === 'disable') return 'no TLS';
  if (sslmode && uselibpqcompat === 'true') return libpqChecking(parameters, setting);
  if (sslmode) return sslmode === 'no-verify' ? 'nothing' : 'issuer and host';
  if (sslrootcert ?? sslcert ?? sslkey) return 'issuer and host';
  if (ssl === 'false' || ssl === '0' || ssl === 'disable') return 'no TLS';
  if (ssl === 'no-verify') return 'nothing';
  return ssl || sslnegotiation === 'direct' ? 'issuer and host' : undefined;
}

/** Prisma's parameters can turn TLS on or make it stricter, but never weaken what the others ask for. */
function checkingOf(parameters: Parameters, setting: string): Checking | undefined {
  const { sslaccept, sslidentity, channel_binding } = parameters;
  const checking = pgChecking(parameters, setting);
  if (checking === 'no TLS') return checking;
  if (sslaccept === 'strict') return 'issuer and host';
  if (checking || !(sslaccept || sslidentity || channel_binding === 'require')) return checking;
  return sslaccept && !process.env.PGSSLMODE ? 'nothing' : 'issuer and host';
}

function readFile(parameters: Parameters, name: FileParameter, setting: string): Buffer | undefined {
  const path = parameters[name];
  if (path === undefined || (name === 'sslrootcert' && path === 'system')) return undefined;
  try {
    // Prisma's paths start from the folder of its schema.
    return readFileSync([path, resolve('prisma', path)].find(existsSync) ?? path);
  } catch (error) {
    throw new OperatorError(`Cannot read the file that ${name} names in ${setting}: ${messageOf(error)}`);
  }
}

/** The `ssl` option of `pg`. */
export function tlsOptions(parameters: Parameters, setting: string): ConnectionOptions | false | undefined {
  const checking = checkingOf(parameters, setting);
  if (checking === undefined) return undefined;
  if (checking === 'no TLS' && parameters.sslnegotiation === 'direct') {
    throw new OperatorError(`${setting} has sslnegotiation=direct, but turns TLS off. Take out the one or the other.`);
  }
  if (checking === 'no TLS') return false;

  const [issuer, cert, key, pfx] = FILES.map((name) => readFile(parameters, name, setting));
  const options: ConnectionOptions = { ca: issuer, pfx, passphrase: parameters.sslpassword };
  // To libpq, sslcert is the client's certificate, which is of no use without a key. To Prisma, it is the server's.
  if (key) Object.assign(options, { cert, key });
  else if (cert) options.ca ??= [...rootCertificates, cert];
  if (checking === 'nothing') options.rejectUnauthorized = false;
  if (checking === 'issuer') options.checkServerIdentity = () => undefined;

  try {
    createSecureContext(options);
  } catch (error) {
    const names = pfx ? 'sslidentity and sslpassword' : 'sslcert, sslkey and sslpassword';
    throw new OperatorError(`Cannot use the client certificate (${messageOf(error)}). Check ${names} in ${setting}.`);
  }
  return options;
}
