/** The digits of a number's text from the first to the last that is not zero, without its exponent. */
function significantDigits(text: string): string {
  return /^[-0.]*([\d.]*[1-9])?/.exec(text)?.[1]?.replace('.', '') ?? '';
}

/**
 * Whether a JSON number has the same value after JavaScript has read it and written it again. The spelling may change:
 * `1.10` and `1e3` survive, and `912345678901234567` and `1e-400` do not.
 */
export function survivesDouble(text: string): boolean {
  const double = Number(text);
  if (!Number.isFinite(double)) return false;
  const written = String(double);
  // Rounding cannot move a number by a power of ten and keep its digits, so the exponents need no comparing.
  return written === text || significantDigits(written) === significantDigits(text);
}
