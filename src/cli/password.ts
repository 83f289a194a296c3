import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { OperatorError } from '../base/operator-error';
import { decodeText } from '../base/text-file';

async function promptTwice(): Promise<string> {
  // With no output stream, nothing that is typed is shown.
  const terminal = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();

  async function ask(prompt: string): Promise<string> {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new OperatorError('Cancelled. Nothing was changed.');
    return line.value;
  }

  try {
    const password = await ask('Password: ');
    if (password !== (await ask('Again: '))) throw new OperatorError('The two passwords differ. Nothing was changed.');
    return password;
  } finally {
    terminal.close();
  }
}

/** Asks at a terminal, and otherwise reads standard input. An argument would show in the list of processes. */
export async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) return promptTwice();
  const password = decodeText(await buffer(process.stdin), 'Standard input').replace(/\n+$/, '');
  if (password === '' || /[\n\uFFFD]/.test(password)) {
    throw new OperatorError('Standard input must hold the password, on one line, in UTF-8.');
  }
  return password;
}
