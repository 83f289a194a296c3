import { isIP } from 'node:net';
import { z } from 'zod';
import { parseDatabaseUrl, UrlProblem } from './database-url';

// Each parser reads the text of one environment variable. Its message completes "<NAME> must be ...".

/** Node's timers fire at once when given more than this. */
const LARGEST = 2 ** 31 - 1;

export function wholeNumber(min: number, max: number = LARGEST): z.ZodType<number, string> {
  const message = `a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, message).transform(Number).pipe(z.number().min(min, message).max(max, message));
}

export const port = wholeNumber(0, 65_535);

export const flag = z.stringbool({ error: 'true or false' });

export const text = z.string();

export const host = z.string().refine((value) => isIP(value) !== 0 || /^[\w.-]+$/.test(value), {
  error: 'an address or a host name without a port, such as 127.0.0.1 or 0.0.0.0',
});

export const postgresUrl = z.string().superRefine((value, context) => {
  try {
    parseDatabaseUrl(value);
  } catch (error) {
    if (!(error instanceof UrlProblem)) throw error;
    context.addIssue(error.message);
  }
});

export const webUrl = z.url({ protocol: /^https?$/, error: 'a URL that starts with https:// or http://' });

export const smtpUrl = z.url({ protocol: /^smtps?$/, error: 'a URL like smtps://user:password@mail.example.com:465' });

const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export const logLevel = z
  .string()
  .toLowerCase()
  .pipe(z.enum(LOG_LEVELS, `one of ${LOG_LEVELS.join(', ')}`));

const list = z.string().transform((value) => value.split(/[\s,]+/).filter((item) => item !== ''));

function isOrigin(value: string): boolean {
  return value === '*' || (/^[a-z][a-z\d+.-]*:\/\/[^/?#@*]+\/?$/i.test(value) && URL.canParse(value));
}

/** Spells an origin as a browser sends it: in lower case, without a default port or a final slash. */
function asBrowsersSendIt(origin: string): string {
  if (origin === '*') return origin;
  const url = new URL(origin);
  return `${url.protocol}//${url.host}`;
}

export const origins = list
  .refine((items) => items.every(isOrigin), 'origins separated by commas, such as https://app.example.com')
  .transform((items) => items.map(asBrowsersSendIt));

const subnet = z.union([z.enum(['loopback', 'linklocal', 'uniquelocal']), z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]);

/** A number counts proxies, so "1" is one hop and not "true". */
export const trustProxy = z.union(
  [wholeNumber(0, 100), flag, list.pipe(z.array(subnet)).transform((subnets) => subnets.join(','))],
  'the number of proxies in front of Trellis, their addresses or subnets separated by commas, true or false',
);
