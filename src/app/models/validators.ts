import { z, type ZodString } from 'zod';

const MAX_META_CHARACTERS = 200_000;

export function text(maxLength: number): ZodString {
  return z.string().max(maxLength, `At most ${maxLength} characters.`);
}

/** Stored exactly as given, spaces included. */
export function nonBlankText(maxLength: number): ZodString {
  return text(maxLength).regex(/\S/, 'This cannot be blank.').describe('Not blank.');
}

export const question = nonBlankText(2_000);

export const meta = z
  .unknown()
  .refine(
    (value) => JSON.stringify(value).length <= MAX_META_CHARACTERS,
    `At most ${MAX_META_CHARACTERS} characters as JSON.`,
  )
  .describe(`At most ${MAX_META_CHARACTERS} characters as JSON.`);
