import type { Prisma, PrismaClient } from '../../generated/prisma/client';
import { errorAt, signInRequired, TrellisError } from '../base/errors';
import type { AttemptLimiter } from './attempts';
import {
  checkNewPassword,
  insertUser,
  prepareUser,
  replacePassword,
  storedEmail,
  type Registration,
} from './credentials';
import { hashPassword, verifyPassword } from './passwords';
import { hashToken, openSession } from './sessions';

export interface Caller {
  token?: string;
  address: string;
}

/** What one caller can do about accounts. It holds the unguarded client, since no rule lets anyone read credentials. */
export class Accounts {
  readonly #prisma: PrismaClient;
  readonly #attempts: AttemptLimiter;
  readonly #caller: Caller;

  constructor(
    prisma: PrismaClient,
    attempts: AttemptLimiter,
    caller: Caller,
    private readonly sessionDays: number,
  ) {
    this.#prisma = prisma;
    this.#attempts = attempts;
    this.#caller = caller;
  }

  /** Returns a token, as `signIn` does. */
  async signUp(registration: Registration): Promise<string> {
    await this.#attempts.fromAddress(this.#caller.address);
    const data = await prepareUser(registration, 'MEMBER');
    return this.#prisma.$transaction(async (client) =>
      openSession(client, await insertUser(client, data), this.sessionDays),
    );
  }

  async signIn(givenEmail: string, password: string): Promise<string> {
    await this.#attempts.fromAddress(this.#caller.address);
    const email = storedEmail(givenEmail);
    const user = await this.#prisma.user.findUnique({
      where: { email },
      select: { id: true, password: true },
    });
    const hash = user?.password?.hash;
    const wrong = new TrellisError('UNAUTHENTICATED', 'Wrong email or password.');
    if (!(await this.#attempts.onAccount(email, () => verifyPassword(password, hash))) || !user) throw wrong;
    return this.#prisma.$transaction(async (client) => {
      if (!(await lockPassword(client, user.id, hash))) throw wrong;
      return openSession(client, user.id, this.sessionDays);
    });
  }

  async signOut(): Promise<void> {
    await this.#prisma.session.deleteMany({ where: { tokenHash: this.tokenHash() } });
  }

  async changePassword(current: string, next: string): Promise<void> {
    const tokenHash = this.tokenHash();
    await this.#attempts.fromAddress(this.#caller.address);
    checkNewPassword(next, 'next');
    const user = await this.#prisma.user.findFirst({
      where: { sessions: { some: { tokenHash } } },
      select: { id: true, email: true, password: true },
    });
    if (!user) throw signInRequired();
    const hash = user.password?.hash;
    const wrong = errorAt('BAD_USER_INPUT', ['current'], 'This is not the current password.');
    if (!(await this.#attempts.onAccount(user.email, () => verifyPassword(current, hash)))) throw wrong;
    const nextHash = await hashPassword(next);
    await this.#prisma.$transaction(async (client) => {
      if (!(await lockPassword(client, user.id, hash))) throw wrong;
      await replacePassword(client, user.id, nextHash, tokenHash);
    });
  }

  async emailExists(email: string): Promise<boolean> {
    await this.#attempts.fromAddress(this.#caller.address);
    return (await this.#prisma.user.count({ where: { email: storedEmail(email) } })) > 0;
  }

  private tokenHash(): string {
    if (this.#caller.token === undefined) throw signInRequired();
    return hashToken(this.#caller.token);
  }
}

/** Hashing takes a while. This makes sure that the password did not change meanwhile, and keeps it so until commit. */
async function lockPassword(client: Prisma.TransactionClient, userId: string, hash = ''): Promise<boolean> {
  return (await client.password.updateMany({ where: { userId, hash }, data: { hash } })).count > 0;
}
