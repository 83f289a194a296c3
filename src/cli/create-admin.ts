import { Command } from 'commander';
import { loadSettings } from './context';
import { readPassword } from './password';

async function run({ email }: { email: string }): Promise<void> {
  const settings = loadSettings();
  const password = await readPassword();
  const { withAccounts } = await import('./accounts');
  await withAccounts(settings, (accounts, ctx) => accounts.createAdmin(ctx, email, password));
  console.log(`Created the admin ${email}.`);
}

export const createAdminCommand = new Command('create-admin')
  .description('create an admin, with a password from a prompt or standard input')
  .requiredOption('--email <address>', 'the address to sign in with')
  .action(run);
