import { messageOf } from '../../base/operator-error';
import { ESCAPING, type DatabaseUrl } from '../../settings/database-url';

const WRONG_PASSWORD = '28P01';
const UNTRUSTED_CERTIFICATE = /CERT|UNABLE_TO_(GET_ISSUER|VERIFY)/;
/** Those whose values are neither secrets nor paths. */
const TLS_SWITCHES = ['ssl', 'sslmode', 'sslaccept', 'channel_binding'];

/** What to change in the URL after a failure to connect, if the failure tells. */
export function connectionAdvice(error: unknown, { parameters, connectionString }: DatabaseUrl): string | undefined {
  const { code = '' } = Object(error) as { code?: string };
  const message = messageOf(error);
  const asked = Object.entries(parameters)
    .filter(([name]) => /^ssl|^channel_binding/.test(name) && name !== 'sslpassword')
    .map(([name, value]) => (TLS_SWITCHES.includes(name) ? `${name}=${value}` : name))
    .join(' and ');
  const cause = asked || 'PGSSLMODE';

  if (UNTRUSTED_CERTIFICATE.test(code)) {
    return (
      `With ${cause}, Trellis checks the server's certificate, even where Prisma would not. ` +
      'Name its issuer with sslrootcert=<file>. To encrypt without checking, use only sslmode=no-verify.'
    );
  }
  if (message.includes('does not support SSL')) {
    return `With ${cause}, Trellis insists on TLS. To do without it, use only sslmode=disable.`;
  }
  if (/no encryption|SSL off|(SSL|TLS).*required|insecure/.test(message)) return 'For TLS, add sslmode=verify-full.';
  if (message.includes('unsupported startup parameter')) return 'A pooler refuses that parameter. Set it on the role.';
  if (code === WRONG_PASSWORD && /^[^@]*[%$]|@.*@/.test(connectionString)) {
    return `If the password has special characters, escape them: ${ESCAPING}. In .env, write a variable as \${NAME}.`;
  }
  return undefined;
}
