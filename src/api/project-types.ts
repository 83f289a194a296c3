import type { BundledClient } from '../bundled';

declare global {
  /** `trellis generate` fills this in for a project. All of Trellis's types follow from it. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it exists to be merged into
  interface TrellisGen {}
}

type Generated<Key, Otherwise> = Key extends keyof TrellisGen ? TrellisGen[Key] : Otherwise;

/** The part of Prisma's map of types that is read here. */
interface AnyModel {
  payload: { scalars: Record<string, unknown>; objects: Record<string, unknown> };
  operations: Record<'findMany' | 'findUnique', { args: { where?: Record<string, unknown> } }>;
}

type Models = Generated<'models', Record<string, AnyModel>>;

/** The project's Prisma client. */
export type ProjectClient = Generated<'client', BundledClient>;

export type ModelName = Extract<keyof Models, string>;

/** The models that have a model file. */
export type ExposedName = Generated<'exposed', ModelName> & ModelName;

/** A record with all its columns, as Prisma returns it. */
export type RecordOf<M extends ModelName> = Models[M]['payload']['scalars'];

export type ColumnName<M extends ModelName> = keyof RecordOf<M> & string;
export type RelationName<M extends ModelName> = keyof Models[M]['payload']['objects'] & string;
export type ArgsOf<
  M extends ModelName,
  Operation extends 'findMany' | 'findUnique',
> = Models[M]['operations'][Operation]['args'];
export type Where<M extends ModelName> = NonNullable<ArgsOf<M, 'findMany'>['where']>;

export interface BaseViewer {
  readonly id: string | number | bigint;
}

/** What `defineConfig` returns. It carries the types that it inferred. */
export interface Config<V = BaseViewer, Extras = unknown, Jobs = unknown> {
  readonly '~types'?: { viewer: V; extras: Extras; jobs: Jobs };
}

type Inferred = NonNullable<Generated<'config', Config>['~types']>;

/** Whoever is signed in, as the `viewer` of trellis.config.ts gives them. */
export type Viewer = Inferred['viewer'];

/** What the `context` of trellis.config.ts adds to `ctx`. */
export type ContextExtras = Inferred['extras'];

/** The `jobs` of trellis.config.ts. */
export type ProjectJobs = Inferred['jobs'];
