import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/base/package';
import { launch, scratchFolder } from '../support/processes';
import { ACTIVITY, CREATE_JOB, EDITABLE_JOB, QUESTIONS, SAVE_JOB } from './operations';

const MODULES = join(__dirname, 'node_modules');
const SDL = readFileSync(join(PACKAGE_ROOT, 'generated', 'schema.graphql'), 'utf8');

/** A frontend project with these files. The function returned runs one of its tools, which must succeed. */
function project(files: Record<string, string | object>) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'src'));
  symlinkSync(MODULES, join(cwd, 'node_modules'));
  for (const [name, content] of Object.entries({ ...files, 'schema.graphql': SDL, 'package.json': {} })) {
    writeFileSync(join(cwd, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  const run = async (tool: string, ...args: string[]) => {
    expect(await launch(tool, args, { cwd }).finished).toEqual(expect.objectContaining({ code: 0 }));
  };
  return { cwd, run };
}

const USE_OF_TYPES = `
  import type { ActivitySubscription, CreateJobMutation, CreateJobMutationVariables } from './gql/graphql';

  export const good: CreateJobMutationVariables = { data: { selections: { create: [{ question: 'Why?' }] } } };
  // @ts-expect-error A selection needs a question.
  export const bad: CreateJobMutationVariables = { data: { selections: { create: [{ position: 1 }] } } };

  export const questions = (result: CreateJobMutation): string[] =>
    result.createOneJob?.selections.map(({ question }) => question) ?? [];
  export const title = ({ activity }: ActivitySubscription): string | undefined =>
    activity?.__typename === 'PostPublished' ? activity.post.title : undefined;
`;

test('GraphQL Code Generator writes types that compile, and that catch a wrong input', async () => {
  const config = { strictScalars: true, scalars: { DateTime: 'string', JSON: 'unknown' } };
  const { run } = project({
    'codegen.json': {
      schema: 'schema.graphql',
      documents: 'src/*.graphql',
      generates: { 'src/gql/': { preset: 'client', config } },
    },
    'tsconfig.json': {
      compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, module: 'preserve', types: [] },
      include: ['src'],
    },
    'src/operations.graphql': [ACTIVITY, CREATE_JOB, EDITABLE_JOB, QUESTIONS, SAVE_JOB].join('\n'),
    'src/use.ts': USE_OF_TYPES,
  });
  await run(join(MODULES, '.bin', 'graphql-codegen'), '--config', 'codegen.json');
  await run(join(PACKAGE_ROOT, 'node_modules', '.bin', 'tsc'));
});

const FRAGMENT = `graphql\`
  fragment Comments_post on Post
  @argumentDefinitions(first: { type: "Int", defaultValue: 10 }, after: { type: "String" })
  @refetchable(queryName: "CommentsPageQuery") {
    commentsConnection(first: $first, after: $after) @connection(key: "Comments_commentsConnection") {
      edges { node { id body createdAt } }
    }
  }
\`;`;

test('relay-compiler accepts a refetchable, paginated fragment', async () => {
  const { cwd, run } = project({
    'relay.config.json': {
      src: 'src',
      schema: 'schema.graphql',
      language: 'typescript',
      customScalarTypes: { DateTime: 'string' },
    },
    'src/Comments.ts': FRAGMENT,
  });
  await run(join(MODULES, '.bin', 'relay-compiler'));
  const artifact = readFileSync(join(cwd, 'src', '__generated__', 'CommentsPageQuery.graphql.ts'), 'utf8');
  expect(artifact).toContain('node(id: $id)');
  expect(artifact).toContain('hasNextPage');
});
