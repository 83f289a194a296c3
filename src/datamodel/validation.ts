import { ZodNumber, ZodString, type ZodType } from 'zod';
import type { InputPath, Problem } from '../base/errors';
import type { Viewer } from './definition';
import type { Column } from './model';

export function validatorOf(column: Column, viewer: Viewer | null): ZodType | undefined {
  const validator = column.model.definition.validation?.[column.name];
  return typeof validator === 'function' ? validator(viewer) : validator;
}

export function isValidated(column: Column): boolean {
  return column.model.definition.validation?.[column.name] !== undefined;
}

/** Runs a zod schema, and returns the value as its steps left it. */
export function validateWith<T>(schema: ZodType<T>, value: T, path: InputPath, problems: Problem[]): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  for (const issue of result.error.issues) {
    const inside = issue.path.map((step) => (typeof step === 'number' ? step : String(step)));
    problems.push({ path: [...path, ...inside], message: issue.message });
  }
  return value;
}

export function validate(
  column: Column,
  value: unknown,
  viewer: Viewer | null,
  path: InputPath,
  problems: Problem[],
): unknown {
  const validator = validatorOf(column, viewer);
  return validator ? validateWith(validator, value, path, problems) : value;
}

/** A description for the SDL, followed by the validator's own and by its bounds. */
export function withLimits(description: string, validator: ZodType | undefined): string {
  const sentences = validator?.description ? [description, validator.description] : [description];
  if (validator instanceof ZodString) {
    const { minLength, maxLength } = validator;
    if (minLength !== null && minLength > 1) sentences.push(`At least ${minLength} characters.`);
    if (maxLength !== null) sentences.push(`At most ${maxLength} characters.`);
  }
  if (validator instanceof ZodNumber) {
    const { minValue, maxValue } = validator;
    const isBound = (value: number | null): boolean => value !== null && Math.abs(value) < Number.MAX_SAFE_INTEGER;
    if (isBound(minValue)) sentences.push(`No less than ${minValue}.`);
    if (isBound(maxValue)) sentences.push(`No more than ${maxValue}.`);
  }
  return sentences.join(' ');
}
