// Another team's server, which packed.system.test.ts compiles against the installed package.
import express from 'express';
import { createApp, openDatabase, readSettings } from 'trellis';

const settings = readSettings(process.env);
const database = await openDatabase(settings);
const trellis = await createApp(settings, database);

const server = express()
  .use('/api', trellis.app)
  .listen(0, '127.0.0.1', () => {
    const { port } = server.address() as { port: number };
    console.log(`ready at http://127.0.0.1:${port}/api/graphql`);
  });

// @ts-expect-error The Prisma client is typed, so a model that does not exist is refused.
export const missing = database.prisma.invoice;
