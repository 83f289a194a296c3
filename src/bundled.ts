// The one place where the engine meets the application. Outside a project, `openDatabase` opens the application that
// is bundled in the package, so its client is the type that `database.prisma` has there.
export type { PrismaClient as BundledClient } from '../generated/trellis/prisma/client';
