/** A fault that whoever runs Trellis can mend. Its message says how, so the command prints it without a stack. */
export class OperatorError extends Error {
  override name = 'OperatorError';
}

/** The message of anything thrown. Node reports a host whose every address failed with a code and no message. */
export function messageOf(error: unknown): string {
  const { message, code } = Object(error) as { message?: string; code?: string };
  return message || code || String(error);
}
