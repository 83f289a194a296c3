import { createServer } from 'node:http';
import pg from 'pg';
import { postgraphile } from 'postgraphile';
import { PostGraphileConnectionFilterPreset } from 'postgraphile-plugin-connection-filter';
import { makePgService } from 'postgraphile/adaptors/pg';
import { PgSelectSingleStep, sideEffectWithPgClient, TYPES, type PgSelectStep } from 'postgraphile/@dataplan/pg';
import { ConnectionStep, context, type Step } from 'postgraphile/grafast';
import { grafserv } from 'postgraphile/grafserv/node';
import { sql } from 'postgraphile/pg-sql2';
import { PostGraphileAmberPreset } from 'postgraphile/presets/amber';
import { extendSchema, wrapPlans } from 'postgraphile/utils';
import { ADDRESS, CONNECTION, tokenHashOf } from './environment';
import { insertJobSql, viewerSql } from './statements';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Grafast's context is typed by merging namespaces.
  namespace Grafast {
    interface Context {
      viewerId: string | null;
    }
  }
}

const pool = new pg.Pool(CONNECTION);

async function viewerIdOf(authorization: string | undefined): Promise<string | null> {
  const tokenHash = tokenHashOf(authorization);
  if (tokenHash === null) return null;
  const { rows } = await pool.query<{ userId: string }>({ name: 'viewer', text: viewerSql('$1'), values: [tokenHash] });
  if (!rows[0]) throw new Error('The token is not valid.');
  return rows[0].userId;
}

function selectOf($step: Step): PgSelectStep {
  if ($step instanceof PgSelectSingleStep) return $step.getClassStep();
  return ($step instanceof ConnectionStep ? $step.getSubplan() : $step) as PgSelectStep;
}

/** Row-level security would do the same, but costs PostGraphile a transaction and a set_config for each request. */
function onlyVisiblePosts(plan: () => Step): Step {
  const $step = plan();
  const $posts = selectOf($step);
  const viewerId = $posts.placeholder(context().get('viewerId'), TYPES.uuid);
  $posts.where(sql`(${$posts.alias}.published or ${$posts.alias}."authorId" = ${viewerId})`);
  return $step;
}

const VisibilityPlugin = wrapPlans({
  Query: { allPostsList: onlyVisiblePosts, postByRowId: onlyVisiblePosts },
  User: { postsByAuthorId: onlyVisiblePosts },
});

/** PostGraphile generates no nested writes, so this one is a custom mutation. */
const CreateJobPlugin = extendSchema((build) => {
  const jobs = build.input.pgRegistry.pgResources.Job;
  if (!jobs) throw new Error('PostGraphile found no table "Job".');
  const text = `${insertJobSql('$4')} SELECT id FROM job`;
  return {
    typeDefs: `
      input NewSelection { question: String!, position: Int! }
      extend type Mutation { createJob(title: String!, selections: [NewSelection!]!, tag: String!): Job }`,
    objects: {
      Mutation: {
        plans: {
          createJob(_root, args) {
            const inputs = { job: args.getRaw(), viewerId: context().get('viewerId') };
            const $id = sideEffectWithPgClient(jobs.executor, inputs, async (client, { job, viewerId }) => {
              const values = [job.title, JSON.stringify(job.selections), job.tag, viewerId];
              return (await client.query<{ id: string }>({ name: 'createJob', text, values })).rows[0]?.id;
            });
            return jobs.get({ id: $id });
          },
        },
      },
    },
  };
});

const instance = postgraphile({
  extends: [PostGraphileAmberPreset, PostGraphileConnectionFilterPreset],
  plugins: [VisibilityPlugin, CreateJobPlugin],
  // The first would hide filters and orders on columns without an index of their own.
  disablePlugins: ['PgIndexBehaviorsPlugin', 'PgMutationCreatePlugin', 'PgMutationUpdateDeletePlugin'],
  pgServices: [makePgService({ pool, schemas: ['public'], pubsub: false })],
  // Plain lists beside the connections, as the other servers return.
  schema: { defaultBehavior: '+list', connectionFilterRelations: true },
  grafserv: { graphiql: false, watch: false },
  grafast: { context: async ({ node }) => ({ viewerId: await viewerIdOf(node?.req.headers.authorization) }) },
});

await instance.getSchema();
const server = createServer();
await instance.createServ(grafserv).addTo(server);
server.listen(ADDRESS);
