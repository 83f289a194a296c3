import { TrellisError } from './errors';

interface LimitDefinition {
  /** The environment variable that changes it. */
  setting: string;
  value: number;
  /** Completes "The limit is <value> ...". */
  unit: string;
}

export const LIMITS = {
  bodyBytes: { setting: 'MAX_BODY_BYTES', value: 5 * 1024 * 1024, unit: 'bytes in a request body' },
  tokens: { setting: 'MAX_TOKENS', value: 10_000, unit: 'tokens in a document' },
  depth: { setting: 'MAX_DEPTH', value: 15, unit: 'levels of selection' },
  aliases: { setting: 'MAX_ALIASES', value: 100, unit: 'aliases in an operation' },
  rootFields: { setting: 'MAX_ROOT_FIELDS', value: 50, unit: 'root fields in an operation' },
  inputDepth: { setting: 'MAX_INPUT_DEPTH', value: 32, unit: 'levels in a filter, nested write or JSON value' },
  conditions: { setting: 'MAX_CONDITIONS', value: 500, unit: 'conditions in a filter' },
  take: { setting: 'MAX_TAKE', value: 1_000, unit: 'rows for take, first or last' },
  inValues: { setting: 'MAX_IN_VALUES', value: 10_000, unit: 'values in a list filter' },
  createdRecords: {
    setting: 'MAX_CREATED_RECORDS',
    value: 5_000,
    unit: 'records created, or changed one by one, by a request',
  },
  rows: { setting: 'MAX_ROWS', value: 100_000, unit: 'rows loaded by a request' },
  responseBytes: { setting: 'MAX_RESPONSE_BYTES', value: 32 * 1024 * 1024, unit: 'bytes in a response' },
  statementMs: { setting: 'MAX_STATEMENT_MS', value: 10_000, unit: 'milliseconds for an SQL statement' },
} as const satisfies Record<string, LimitDefinition>;

export type LimitName = keyof typeof LIMITS;
export type Limits = Readonly<Record<LimitName, number>>;

export const DEFAULT_LIMITS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, { value }]) => [name, value]),
) as Limits;

export function limitExceeded(name: LimitName, limits: Limits): TrellisError {
  const { setting, unit } = LIMITS[name];
  const maximum = limits[name];
  return new TrellisError('LIMIT_EXCEEDED', `The limit is ${maximum} ${unit} (${setting}).`, {
    limit: setting,
    maximum,
  });
}

export function checkLimit(name: LimitName, amount: number, limits: Limits): void {
  if (amount > limits[name]) throw limitExceeded(name, limits);
}
