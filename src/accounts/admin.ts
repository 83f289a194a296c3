import type { PrismaClient } from '../../generated/prisma/client';
import { errorAt } from '../base/errors';
import { checkNewPassword, insertUser, prepareUser, replacePassword, storedEmail } from './credentials';
import { hashPassword } from './passwords';

export async function createAdmin(prisma: PrismaClient, email: string, password: string): Promise<void> {
  await insertUser(prisma, await prepareUser({ email, password }, 'ADMIN'));
}

/** Signs the user out everywhere, too. */
export async function setPassword(prisma: PrismaClient, email: string, password: string): Promise<void> {
  checkNewPassword(password, 'password');
  const user = await prisma.user.findUnique({ where: { email: storedEmail(email) }, select: { id: true } });
  if (!user) throw errorAt('NOT_FOUND', ['email'], 'No user has this address.');
  const hash = await hashPassword(password);
  await prisma.$transaction((client) => replacePassword(client, user.id, hash));
}
