import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { getOperationAST, parse, validate } from 'graphql';
import { PACKAGE_ROOT } from '../../src/base/package';
import { loadDemoData } from '../../src/app/demo';
import { assembleParts } from '../support/application';
import { useTestServer, type TestUser } from '../support/server';
import { fencesOf } from './fences';

const PAGES = [
  'README.md',
  ...readdirSync(join(PACKAGE_ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

// An example marked "after-guide" needs the guide's model, and runs in add-a-model.system.test.ts.
const EXAMPLES = PAGES.flatMap((page) =>
  fencesOf(page).flatMap(({ info, text }, index, fences) => {
    const output = fences[index + 1]?.info === 'json' ? JSON.parse(fences[index + 1]!.text) : undefined;
    return /^graphql( fails)?$/.test(info) ? [{ page, index, text, fails: info.endsWith('fails'), output }] : [];
  }),
);

const server = useTestServer();
let member: TestUser;

beforeAll(async () => {
  await loadDemoData(server.prisma);
  member = await server.signUp();
});

test.each(EXAMPLES)('$page, block $index, runs and gives the output shown', async ({ text, fails, output }) => {
  const document = parse(text);
  if (getOperationAST(document)?.operation === 'subscription')
    return expect(validate(assembleParts().schema, document)).toEqual([]);
  const answer = await server.request(text, {}, member.token);
  expect(answer.errors).toEqual(fails ? expect.any(Array) : undefined);
  if (output) expect(answer).toMatchObject(output);
});

test("the README's sign-up and first mutation can be pasted into a shell", async () => {
  const script = fencesOf('README.md').find(({ text }) => text.includes('curl'))!.text;
  const { stdout } = await promisify(execFile)('sh', [
    '-c',
    script.replaceAll('http://127.0.0.1:4000/graphql', server.url),
  ]);
  expect(JSON.parse(stdout)).toEqual({
    data: { createJob: { id: expect.any(String), selections: [{ question: 'bla' }] } },
  });
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const links = [...readFileSync(join(PACKAGE_ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  const isBroken = ([, file, anchor]: RegExpMatchArray) => {
    const target = join(PACKAGE_ROOT, file ? join(dirname(page), file) : page);
    const headings = () => readFileSync(target, 'utf8').match(/^#+ .*/gm)!;
    const slug = (heading: string) =>
      heading
        .replace(/^#+ |[^\w -]/g, '')
        .toLowerCase()
        .replaceAll(' ', '-');
    return !existsSync(target) || (anchor !== undefined && !headings().map(slug).includes(anchor));
  };
  expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
});
