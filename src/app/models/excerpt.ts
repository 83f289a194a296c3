const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });

/** The segmenter slows down with the length of its input, so it is shown about this much at a time. */
const WINDOW = 512;

/** Below U+0300, only CR LF makes one character of two code units. */
const ONE_UNIT_EACH = /^[\n\t -\u02ff]*$/;

/** The first `length` characters as a reader counts them, so that a flag or an accented letter stays whole. */
export function excerpt(text: string, length: number): string {
  if (length >= text.length || ONE_UNIT_EACH.test(text.slice(0, length + 1))) return text.slice(0, length);
  let end = 0;
  let left = length;
  for (let window = WINDOW; left > 0 && end < text.length;) {
    const isLast = end + window >= text.length;
    const sizes = Array.from(graphemes.segment(text.slice(end, end + window)), ({ segment }) => segment.length);
    // The window may have cut a surrogate pair, and with it the character before.
    const whole = (isLast ? sizes : sizes.slice(0, -2)).slice(0, left);
    for (const size of whole) end += size;
    left -= whole.length;
    window = whole.length > 0 ? WINDOW : window * 2;
  }
  return text.slice(0, end);
}
