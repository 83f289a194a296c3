import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/base/package';
import { pathsOf, pluck } from '../support/content';
import { launch, scratchFolder, whenReady, type Instance } from '../support/processes';
import { fencesOf } from './fences';

const fences = fencesOf('docs/add-a-model.md');
const copy = scratchFolder();
const env = { PORT: '0', DEMO_DATA: 'false', LOG_LEVEL: 'warn' };
const npm = (...args: string[]) => launch('npm', args, { cwd: copy, env });

function copyProject() {
  const files = execFileSync('git', ['ls-files', '--cached', '--others', '--exclude-standard'], {
    cwd: PACKAGE_ROOT,
    encoding: 'utf8',
  });
  for (const file of files.trim().split('\n')) {
    if (existsSync(join(PACKAGE_ROOT, file))) cpSync(join(PACKAGE_ROOT, file), join(copy, file));
  }
  // The packages are shared, and the notes on what has been built are not.
  mkdirSync(join(copy, 'node_modules'));
  for (const name of readdirSync(join(PACKAGE_ROOT, 'node_modules'))) {
    const [from, to] = [PACKAGE_ROOT, copy].map((root) => join(root, 'node_modules', name)) as [string, string];
    if (name === '.cache') cpSync(join(from, 'trellis'), join(to, 'trellis'), { recursive: true });
    else symlinkSync(from, to);
  }
}

/** Each hunk is a heading that names the file and perhaps a model, a line to find, and a line to add after it. */
function applyDiff(diff: string) {
  for (const [, file, model, anchor, added] of diff.matchAll(/^# ([^,\n]+)(?:, in (\w+))?\n (.*)\n\+(.*)$/gm)) {
    const text = readFileSync(join(copy, file!), 'utf8');
    const at = text.indexOf(anchor!, model ? text.indexOf(`model ${model} {`) : 0);
    expect([file, anchor, at >= 0]).toEqual([file, anchor, true]);
    writeFileSync(join(copy, file!), `${text.slice(0, at)}${anchor}\n${added}${text.slice(at + anchor!.length)}`);
  }
}

let server: Instance;
let kim: string;
let lee: string;

const run = async (query: string, token = kim) => Object.values<any>(await server.data(query, {}, token))[0];
const refusal = async (query: string, token = kim) => (await server.request(query, {}, token)).errors![0]!.extensions;

beforeAll(async () => {
  copyProject();
  for (const { info, text } of fences) {
    if (info.includes('file=')) appendFileSync(join(copy, info.split('file=')[1]!), `\n${text}`);
    if (info === 'diff') applyDiff(text);
  }
  expect(await npm('run', 'trellis', '--', 'migrate', 'new', 'add_projects').finished).toMatchObject({ code: 0 });
  server = await whenReady(npm('run', 'dev'));
  [kim, lee] = [await server.signUp('kim@example.com'), await server.signUp('lee@example.com')];
});

test('the result compiles', async () => {
  expect(await launch('npx', ['tsc'], { cwd: copy }).finished).toMatchObject({ code: 0, stdout: '' });
});

test("the guide's mutation", async () => {
  expect(await run(fences.find(({ info }) => info.startsWith('graphql'))!.text)).toEqual({
    slug: 'garden',
    budget: '1200.5',
    parts: [{ slug: 'hedge' }, { slug: 'pond' }],
    job: { project: { slug: 'garden' } },
  });
});

test('filters and aggregates on the new kinds of column', async () => {
  const where =
    '{visits: {gt: "9007199254740992"}, budget: {lte: 1200.5}, keywords: {has: "outdoor"}, parts: {some: {stage: {equals: ACTIVE}}}, isTopLevel: true}';
  expect(
    await run(`{ me { projects(where: ${where}) { id visits budget keywords tags { name } partsCount } } }`),
  ).toEqual({
    projects: [
      {
        id: 1,
        visits: '9007199254740993',
        budget: '1200.5',
        keywords: ['outdoor'],
        tags: [{ name: 'green' }],
        partsCount: 2,
      },
    ],
  });
  expect(await run('{ projectsAggregate { _sum { budget visits } _max { id } } }')).toEqual({
    _sum: { budget: '1200.5', visits: '9007199254740993' },
    _max: { id: 3 },
  });
});

test.each(['{budget: desc}', '{visits: asc}', '{stage: desc}', '{id: desc}'])('paging by %s', async (order) => {
  const slugs = [];
  for (let after = null, hasMore = true; hasMore;) {
    const page: any = await run(
      `{ projectsConnection(orderBy: ${order}, first: 1, after: ${JSON.stringify(after)}) { nodes { slug } pageInfo { endCursor hasNextPage } } }`,
    );
    slugs.push(...page.nodes);
    ({ endCursor: after, hasNextPage: hasMore } = page.pageInfo);
  }
  expect(slugs).toEqual(await run(`{ projects(orderBy: ${order}) { slug } }`));
  expect(slugs).toHaveLength(3);
});

test('validation, and the compound key', async () => {
  const invalid = await refusal(
    'mutation { createOneProject(data: {slug: "ok", visits: "9223372036854775808", budget: "x", parts: {create: {slug: "x"}}}) { id } }',
  );
  expect(
    pathsOf(invalid)
      .map((path: string[]) => path.join('.'))
      .sort(),
  ).toEqual(['data.budget', 'data.parts.create.0.slug', 'data.visits']);
  expect((await refusal('mutation { createOneProject(data: {slug: "ok", budget: "1e20"}) { id } }')).code).toBe(
    'BAD_USER_INPUT',
  );
  expect(await refusal('mutation { createOneProject(data: {slug: "POND"}) { id } }')).toMatchObject({
    code: 'CONFLICT',
    validationErrors: [{ path: ['data', 'owner'] }, { path: ['data', 'slug'] }],
  });
  const where = `{ownerId_slug: {ownerId: "${(await run('{ me { id } }')).id}", slug: "pond"}}`;
  const data = '{budget: {increment: "0.1"}, visits: {decrement: 1}, keywords: ["a", "b"]}';
  expect(await run(`mutation { updateOneProject(where: ${where}, data: ${data}) { budget visits keywords } }`)).toEqual(
    { budget: '0.1', visits: '-1', keywords: ['a', 'b'] },
  );
});

test('the rules hold through the self-relation and the one-to-one', async () => {
  expect(await run('{ projects { slug parent { slug } } }', lee)).toEqual([{ slug: 'hedge', parent: null }]);
  expect(await run('{ projectsCount(where: {parent: {is: {slug: {equals: "garden"}}}}) }', lee)).toBe(0);
  const take = (id: number) =>
    refusal(`mutation { createOneJob(data: {project: {connect: {id: ${id}}}}) { id } }`, lee);
  expect([(await take(1)).code, (await take(3)).code]).toEqual(['NOT_FOUND', 'FORBIDDEN']);
});

test('a one-to-one relation is replaced from the side without the key, and never stolen', async () => {
  const [{ id }] = await run('{ jobs { id } }');
  expect(
    await run(
      `mutation { updateOneJob(where: {id: "${id}"}, data: {project: {connect: {id: 2}}}) { project { slug parent { job { id } } } } }`,
    ),
  ).toEqual({
    project: { slug: 'pond', parent: { job: null } },
  });
  expect(
    (await refusal(`mutation { updateOneProject(where: {id: 1}, data: {job: {connect: {id: "${id}"}}}) { id } }`)).code,
  ).toBe('CONFLICT');
});

test('the hand-written mutation and query', async () => {
  const start = (slugs: string[]) =>
    `mutation { startProject(idempotencyKey: "k", input: {slug: "house", partSlugs: ${JSON.stringify(slugs)}}) { id budget partsCount } }`;
  expect(pathsOf(await refusal(start(['roof', 'x'])))).toEqual([['input', 'partSlugs', 1]]);
  const started = await run(start(['roof', 'door', 'wall', 'attic']));
  expect(started.partsCount).toBe(4);
  expect(await run(start(['roof', 'door', 'wall', 'attic']))).toEqual(started);

  const [house] = await run('{ roadmap { partsCount parts { slug } } }', lee);
  expect([house.partsCount, pluck(house.parts, 'slug')]).toEqual([3, ['attic', 'door', 'roof']]);
});

test('npm run dev regenerates and restarts on a change', async () => {
  const file = join(copy, 'src/app/models/project.ts');
  writeFileSync(file, readFileSync(file, 'utf8').replace('t.field(Project.id);', '$& t.field(Project.parentId);'));
  const [, url] = await server.printed(/ready at[^]*ready at (\S+)\n/);
  expect(await (await fetch(new URL('/schema.graphql', url))).text()).toContain('parentId: Int');
  expect(readFileSync(join(copy, 'generated/schema.graphql'), 'utf8')).toContain('parentId: Int');
});
