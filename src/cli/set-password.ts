import { Command } from 'commander';
import { loadSettings, requireDatabase, withPrisma } from './context';
import { readPassword } from './password';

async function run({ email }: { email: string }): Promise<void> {
  const settings = loadSettings();
  requireDatabase(settings);
  const password = await readPassword();
  const { setPassword } = await import('../accounts/admin');
  await withPrisma(settings, (prisma) => setPassword(prisma, email, password));
  console.log(`Changed the password of ${email}.`);
}

export const setPasswordCommand = new Command('set-password')
  .description("set a user's password, from a prompt or standard input")
  .requiredOption('--email <address>', "the user's address")
  .action(run);
