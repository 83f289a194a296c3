import { Prisma, type Role } from '../../generated/prisma/client';
import { errorAt, throwIfAny, type Problem } from '../base/errors';
import { validateWith } from '../datamodel/validation';
import { emailAddress, userName } from '../app/models/user';
import { hashPassword, newPassword } from './passwords';

export interface Registration {
  email: string;
  password: string;
  name?: string | null;
}

/** An address as it is stored. One that is not valid simply matches no account. */
export function storedEmail(email: string): string {
  return validateWith(emailAddress, email, [], []);
}

/** Validates a new account as the User model does, and hashes its password. */
export async function prepareUser(
  { email, password, name }: Registration,
  role: Role,
): Promise<Prisma.UserCreateInput> {
  const problems: Problem[] = [];
  const fields = {
    email: validateWith(emailAddress, email, ['email'], problems),
    name: typeof name === 'string' ? validateWith(userName, name, ['name'], problems) : null,
  };
  validateWith(newPassword, password, ['password'], problems);
  throwIfAny(problems);
  return { ...fields, role, password: { create: { hash: await hashPassword(password) } } };
}

/** Returns the new user's id. */
export async function insertUser(client: Prisma.TransactionClient, data: Prisma.UserCreateInput): Promise<string> {
  try {
    return (await client.user.create({ data, select: { id: true } })).id;
  } catch (error) {
    const isTaken = error instanceof Prisma.PrismaClientKnownRequestError && error.code === 'P2002';
    throw isTaken ? errorAt('CONFLICT', ['email'], 'Another User has this email.') : error;
  }
}

export function checkNewPassword(password: string, argument: string): void {
  const problems: Problem[] = [];
  validateWith(newPassword, password, [argument], problems);
  throwIfAny(problems);
}

/** Stores a new hash, and ends the user's sessions, except perhaps the one that asked. */
export async function replacePassword(
  client: Prisma.TransactionClient,
  userId: string,
  hash: string,
  keptTokenHash?: string,
): Promise<void> {
  await client.password.upsert({ where: { userId }, create: { userId, hash }, update: { hash } });
  await client.session.deleteMany({ where: { userId, tokenHash: { not: keptTokenHash } } });
}
