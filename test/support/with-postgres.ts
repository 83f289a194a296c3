// Runs a command with TEST_DATABASE_URL set to a PostgreSQL server that lives only as long as the command.
import { spawnSync } from 'node:child_process';
import { startPostgresServer } from './postgres';

async function main([command = 'true', ...args]: string[]): Promise<void> {
  const server = await startPostgresServer();
  const { status } = spawnSync(command, args, {
    stdio: 'inherit',
    env: { ...process.env, TEST_DATABASE_URL: server.url },
  });
  await server.remove();
  process.exitCode = status ?? 1;
}

void main(process.argv.slice(2));
