import type { IncomingHttpHeaders } from 'node:http';
import type { PluginDefinition } from 'apollo-server-core';
import type { core } from 'nexus';
import type { JobContext } from './context';
import type { BaseViewer, Config, ProjectClient } from './project-types';
import type { Viewers } from './viewers';

type Eventually<Value> = Value | Promise<Value>;

// A payload is `any` until its job gives it a type. With `void`, TypeScript need not look into a job to type the config.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type AnyJobs<Extras> = Record<string, (payload: any, ctx: JobContext & NoInfer<Extras>) => void>;

interface Options<V, Extras, Jobs> {
  /** The exports of the model files. Every `defineModel` and Nexus definition among them joins the schema. */
  models: object;
  /** Who is calling: `jwtViewer()`, `accounts()`, or a function that gives null for a caller who is not signed in. */
  viewer?:
    | Viewers<V>
    | ((request: { headers: IncomingHttpHeaders; prisma: ProjectClient }) => Eventually<V | null | undefined>);
  /** Who passes over the rules. Without it, nobody does. */
  isAdmin?: (viewer: NoInfer<V>) => boolean;
  /** More properties for `ctx`, made once per request. */
  context?: (request: { viewer: NoInfer<V> | null; headers: IncomingHttpHeaders }) => Eventually<Extras>;
  /** What `ctx.enqueue` can ask for, by name. A job that throws is tried again later. */
  jobs?: Jobs & AnyJobs<Extras>;
  nexusPlugins?: core.NexusPlugin[];
  /** Plugins for Apollo Server 3. They see every operation, over HTTP and sockets. */
  apolloPlugins?: PluginDefinition[];
  /** Sample content, for `trellis demo` and for a new embedded database. */
  demo?: (prisma: ProjectClient) => Promise<void>;
  /** The Prisma schema, a file or a folder. By default it is found as Prisma finds it. */
  schema?: string;
  /** The folder for generated code, `generated` by default. */
  generated?: string;
}

/** The default export of trellis.config.ts. The types of the viewer and of `ctx` are inferred from it. */
export function defineConfig<V extends BaseViewer = BaseViewer, Extras extends object = object, Jobs = object>(
  config: Options<V, Extras, Jobs>,
): Config<V, Extras, Jobs> {
  return config as Config<V, Extras, Jobs>;
}
