import { EVENT_CHANNEL, readEvents, type RowEvent } from '../../src/writes/events';
import { pluck, UNKNOWN_ID } from '../support/content';
import { eventually } from '../support/eventually';
import { useTestServer, type TestUser } from '../support/server';

const server = useTestServer();
const heard: RowEvent[] = [];
let kim: TestUser;

beforeAll(async () => {
  kim = await server.signUp('Kim');
  await server.database.listen(EVENT_CHANNEL, (payload) => heard.push(...readEvents(payload)));
});

/** Notifications arrive in order, so a marker sent afterwards shows that all before it are in. */
async function eventsOf(...mutations: string[]) {
  heard.length = 0;
  await Promise.all(mutations.map((fields) => server.request(`mutation { ${fields} }`, {}, kim.token)));
  await server.prisma.$executeRaw`SELECT pg_notify(${EVENT_CHANNEL}, '[["End", ""]]')`;
  await eventually(() => expect(heard.at(-1)?.name).toBe('End'));
  return pluck(heard.slice(0, -1), 'name');
}

test('a nested write announces each row', async () => {
  const post = 'title: "t", published: true, comments: {create: [{body: "a"}, {body: "b"}]}';
  const tags = 'tags: {create: {name: "x", jobs: {create: [{status: OPEN}, {status: DRAFT}]}}}';
  expect((await eventsOf(`createOnePost(data: {${post}, ${tags}}) { id }`)).sort()).toEqual([
    'CommentAdded',
    'CommentAdded',
    'JobOpened',
    'PostPublished',
  ]);
});

test('a bulk write announces the rows that changed, in as many notifications as it takes', async () => {
  const data = Array.from({ length: 500 }, (_, index) => ({ title: 'bulk', published: index < 100, authorId: kim.id }));
  await server.prisma.post.createMany({ data });
  const publish = 'updateManyPost(where: {title: {equals: "bulk"}}, data: {published: true}) { count }';
  expect(await eventsOf(publish)).toEqual(Array(400).fill('PostPublished'));
  expect(await eventsOf(publish)).toEqual([]);
});

test('writers that race announce a row once', async () => {
  const { id } = await server.prisma.job.create({ data: { ownerId: kim.id } });
  expect(await eventsOf(...Array(10).fill(`updateOneJob(where: {id: "${id}"}, data: {status: OPEN}) { id }`))).toEqual([
    'JobOpened',
  ]);
});

test('what is rolled back, or only repeated, announces nothing', async () => {
  const bad = `{title: "t", published: true, tags: {connect: {id: "${UNKNOWN_ID}"}}}`;
  expect(await eventsOf(`createOnePost(data: ${bad}) { id }`)).toEqual([]);
  const batch = `createManyPost(data: [${bad}, {title: "t", published: true}], atomic: false, idempotencyKey: "k") { id }`;
  expect(await eventsOf(batch, batch)).toEqual(['PostPublished']);
});
