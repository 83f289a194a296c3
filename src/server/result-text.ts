import type { FormattedExecutionResult } from 'graphql';
import { RawJson, unmarkNumbers } from '../base/json';

/** A result as JSON, with the root fields that PostgreSQL wrote put in as they are. */
export function resultText(result: FormattedExecutionResult): string {
  const { data, errors } = result;
  const entries = Object.entries(data ?? {});
  if (!entries.some(([, value]) => value instanceof RawJson)) return unmarkNumbers(JSON.stringify(result));
  const members = entries.map(
    ([key, value]) =>
      `${JSON.stringify(key)}:${value instanceof RawJson ? value.text : unmarkNumbers(JSON.stringify(value))}`,
  );
  return `{${errors ? `"errors":${JSON.stringify(errors)},` : ''}"data":{${members.join()}}}`;
}
