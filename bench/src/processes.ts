import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning, onCleanUp, stopProcess, temporaryFolder } from './cleanup';

export const HOST = '127.0.0.1';
const START_TIMEOUT_MS = 60_000;
const MS_PER_CLOCK_TICK = 10;

export interface Started {
  child: ChildProcess;
  /** The end of what it has printed. */
  output(): string;
}

/** Output goes to a file, since reading a pipe would take time from the load generator. */
export function startProcess(command: string, args: string[], options: SpawnOptions, stop: NodeJS.Signals): Started {
  const log = join(temporaryFolder(), 'output.log');
  const file = openSync(log, 'w');
  const child = spawn(command, args, { ...options, stdio: ['ignore', file, file] });
  closeSync(file);
  onCleanUp(() => stopProcess(child, stop));
  return { child, output: () => readFileSync(log).subarray(-3000).toString() };
}

export async function runProcess(command: string, args: string[], options: SpawnOptions): Promise<void> {
  const { child, output } = startProcess(command, args, options, 'SIGTERM');
  const [code] = await once(child, 'exit');
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${output()}`);
}

export async function waitUntilReady(name: string, started: Started, probe: () => Promise<unknown>): Promise<void> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (isRunning(started.child) && Date.now() < deadline) {
    try {
      await probe();
      return;
    } catch {
      await sleep(100);
    }
  }
  throw new Error(`${name} did not start:\n${started.output()}`);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export function residentMegabytes({ pid }: ChildProcess): number {
  return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}

/** User and system time of all its threads. */
export function cpuMilliseconds({ pid }: ChildProcess): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [user, system] = stat.slice(stat.lastIndexOf(')')).split(' ').slice(12, 14);
  return (Number(user) + Number(system)) * MS_PER_CLOCK_TICK;
}
