import { Decimal } from '@prisma/client/runtime/client';

/** Whether a JSON number means the same after JavaScript has read it and written it again. */
export function survivesDouble(text: string): boolean {
  const number = Number(text);
  return Number.isFinite(number) && new Decimal(text).equals(String(number));
}
