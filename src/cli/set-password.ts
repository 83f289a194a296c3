import { Command } from 'commander';
import { loadSettings, requireDatabase } from './context';
import { readPassword } from './password';

async function run({ email }: { email: string }): Promise<void> {
  const settings = loadSettings();
  requireDatabase(settings);
  const password = await readPassword();
  const { withAccounts } = await import('./accounts');
  await withAccounts(settings, (accounts, ctx) => accounts.setPassword(ctx, email, password));
  console.log(`Changed the password of ${email}.`);
}

export const setPasswordCommand = new Command('set-password')
  .description("set a user's password, from a prompt or standard input")
  .requiredOption('--email <address>', "the user's address")
  .action(run);
