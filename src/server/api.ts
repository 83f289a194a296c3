import type { GraphQLSchema } from 'graphql';
import type { Database } from '../db/database';
import type { Caller } from '../accounts/accounts';
import { AttemptLimiter } from '../accounts/attempts';
import { authenticator } from '../accounts/sessions';
import { EventHub } from '../planner/event-hub';
import type { Settings } from '../settings/settings';
import { Context, type Services } from './context';
import { assemble } from './assemble';
import { startSweeping } from './sweep';

/** The GraphQL API on a database, with no transport. */
export interface Api {
  schema: GraphQLSchema;
  /** Make one per operation. Throws UNAUTHENTICATED for a bad token. */
  createContext(caller: Caller): Promise<object>;
  close(): Promise<void>;
}

export async function createApi(
  database: Database,
  settings: Settings,
  onError: (error: unknown) => void,
): Promise<Api> {
  const { schema, catalog } = assemble();
  const services: Services = {
    catalog,
    database,
    settings,
    authenticate: authenticator(database.prisma),
    attempts: new AttemptLimiter(database.prisma, settings.authAttemptsPerMinute),
    events: new EventHub(database, onError),
  };
  const stopSweeping = await startSweeping(database.prisma, onError);
  return {
    schema,
    createContext: (caller) => Context.open(services, caller),
    async close() {
      services.events.close();
      await stopSweeping();
    },
  };
}
