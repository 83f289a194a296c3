import fc from 'fast-check';
import { snapshot, UNKNOWN_ID } from '../support/content';
import { useTestServer, type TestUser } from '../support/server';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 25);

/** Selections and jobs in the order they were created. */
interface State {
  jobs: { title: string; version: number; tags: string[] }[];
  selections: { key: number; question: string; position: number; job: number | null }[];
  tags: string[];
  nextKey: number;
}

class Refused extends Error {}

const rarely = <T>(usual: fc.Arbitrary<T>, rare: T) =>
  fc.oneof({ arbitrary: usual, weight: 25 }, { arbitrary: fc.constant(rare), weight: 1 });
const text = rarely(fc.constantFrom('a', 'b', 'c'), ' ');
const key = rarely(fc.nat(5), 99);
const tag = fc.constantFrom('w', 'x', 'y', 'z');
const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 2 });
const sparse = (options: Record<string, fc.Arbitrary<unknown>>): fc.Arbitrary<any> =>
  fc
    .subarray(Object.keys(options), { maxLength: 3 })
    .chain((keys) => fc.record(Object.fromEntries(keys.map((name) => [name, options[name]!]))));

const newSelection = fc.record({ question: text });
const change = fc.record({ question: text, position: fc.record({ increment: fc.nat(2) }) }, { requiredKeys: [] });
const byQuestion = fc.oneof(
  fc.constant({}),
  fc.constantFrom('a', 'b').map((equals) => ({ question: { equals } })),
);
const selectionAdditions = {
  create: few(newSelection),
  connect: few(key),
  connectOrCreate: few(fc.record({ where: key, create: newSelection })),
};
const tagAdditions = { create: few(tag), connect: few(tag), connectOrCreate: few(tag) };

const steps = fc.array(
  fc.oneof(
    {
      weight: 1,
      arbitrary: fc.record({
        job: fc.constant(null),
        title: text,
        selections: sparse(selectionAdditions),
        tags: sparse(tagAdditions),
      }),
    },
    {
      weight: 4,
      arbitrary: fc.record({
        job: fc.nat(1),
        title: text,
        selections: sparse({
          ...selectionAdditions,
          set: few(key),
          disconnect: few(key),
          delete: few(key),
          deleteMany: few(byQuestion),
          update: few(fc.record({ where: key, data: change })),
          updateMany: few(fc.record({ where: byQuestion, data: change })),
          upsert: few(fc.record({ where: key, create: newSelection, update: change })),
        }),
        tags: sparse({ ...tagAdditions, set: few(tag), disconnect: few(tag) }),
      }),
    },
  ),
  { minLength: 4, maxLength: 8 },
);

function applySelections(state: State, job: number, ops: any) {
  const find = (wanted: number, scope = state.selections) => scope.find((row) => row.key === wanted);
  const need = (wanted: number, scope?: State['selections']) => find(wanted, scope) ?? refuse();
  const mine = (where: any = {}) =>
    state.selections.filter((row) => row.job === job && (!where.question || row.question === where.question.equals));
  const remove = (rows: State['selections']) =>
    (state.selections = state.selections.filter((row) => !rows.includes(row)));
  const create = ({ question }: any) => state.selections.push({ key: state.nextKey++, question, position: 0, job });
  const update = (row: any, { question = row.question, position }: any) =>
    Object.assign(row, { question, position: row.position + (position?.increment ?? 0) });

  const joining = (ops.set ?? []).filter((wanted: number) => need(wanted).job !== job);
  if (ops.set) for (const row of mine()) if (!ops.set.includes(row.key)) row.job = null;
  for (const row of mine()) if (ops.disconnect?.includes(row.key)) row.job = null;
  remove((ops.delete ?? []).map((wanted: number) => need(wanted, mine())));
  for (const where of ops.deleteMany ?? []) remove(mine(where));

  for (const { where, data } of ops.update ?? []) update(need(where, mine()), data);
  for (const { where, data } of ops.updateMany ?? []) for (const row of mine(where)) update(row, data);
  for (const item of ops.upsert ?? []) {
    if (find(item.where, mine())) update(need(item.where), item.update);
    else create(item.create);
  }

  for (const data of ops.create ?? []) create(data);
  for (const item of ops.connectOrCreate ?? []) {
    if (find(item.where)) need(item.where).job = job;
    else create(item.create);
  }
  for (const wanted of [...joining, ...(ops.connect ?? [])]) need(wanted).job = job;
}

function applyTags(state: State, job: State['jobs'][number], ops: any) {
  const need = (name: string) => (state.tags.includes(name) ? name : refuse());
  const joining = (ops.set ?? []).map(need).filter((name: string) => !job.tags.includes(name));
  const kept = job.tags.filter((name) => (ops.set?.includes(name) ?? true) && !ops.disconnect?.includes(name));
  for (const name of ops.create ?? []) state.tags.push(state.tags.includes(name) ? refuse() : name);
  state.tags = [...new Set([...state.tags, ...(ops.connectOrCreate ?? [])])].sort();
  const added = [...joining, ...(ops.create ?? []), ...(ops.connectOrCreate ?? []), ...(ops.connect ?? []).map(need)];
  job.tags = [...new Set([...kept, ...added])].sort();
}

function refuse(): never {
  throw new Refused();
}

/** The state after a step, or undefined if the step must be refused. */
function apply(before: State, step: any): State | undefined {
  if (JSON.stringify(step).includes('" "')) return undefined;
  const state: State = JSON.parse(JSON.stringify(before));
  const index = step.job ?? state.jobs.push({ title: '', version: 0, tags: [] }) - 1;
  const job = Object.assign(state.jobs[index]!, { title: step.title, version: state.jobs[index]!.version + 1 });
  try {
    applySelections(state, index, step.selections);
    applyTags(state, job, step.tags);
    return state;
  } catch (error) {
    if (error instanceof Refused) return undefined;
    throw error;
  }
}

/** A step names selections by their place in the list as it stands; the model names them by key. */
function resolved(step: any, name: (place: number) => unknown) {
  const selections = JSON.parse(JSON.stringify(step.selections), (property, value) =>
    typeof value === 'number' && property !== 'increment' ? name(value) : value,
  );
  return { ...step, selections };
}

function tagInput(ops: any) {
  const item = (operation: string, name: string) =>
    operation === 'connectOrCreate' ? { where: { name }, create: { name } } : { name };
  return Object.fromEntries(
    Object.entries<string[]>(ops).map(([operation, names]) => [operation, names.map((name) => item(operation, name))]),
  );
}

const server = useTestServer();
let kim: TestUser;

async function start(): Promise<State> {
  await server.clear();
  kim = await server.signUp();
  for (const name of ['w', 'x']) {
    const selections = { create: ['a', 'b', 'c'].map((question) => ({ question, ownerId: kim.id })) };
    await server.prisma.job.create({ data: { title: 'a', ownerId: kim.id, selections, tags: { create: { name } } } });
  }
  return {
    jobs: ['w', 'x'].map((name) => ({ title: 'a', version: 1, tags: [name] })),
    selections: [...'abcabc'].map((question, index) => ({ key: index, question, position: 0, job: index < 3 ? 0 : 1 })),
    tags: ['w', 'x'],
    nextKey: 6,
  };
}

test('random nested writes agree with a model in memory, and a refused one changes nothing', async () => {
  const outcomes = { accepted: 0, refused: 0 };
  await fc.assert(
    fc.asyncProperty(steps, async (script) => {
      let state = await start();
      let stored = await snapshot(server);
      for (const step of script) {
        const next = apply(
          state,
          resolved(step, (place) => state.selections[place]?.key ?? -1),
        );
        const { selections } = resolved(step, (place) => ({ id: stored.selections[place]?.id ?? UNKNOWN_ID }));
        const data = { title: step.title, selections, tags: tagInput(step.tags) };
        const { errors } = await (step.job === null
          ? server.request('mutation($data: JobCreateInput!) { createOneJob(data: $data) { id } }', { data }, kim.token)
          : server.request(
              'mutation($id: ID!, $data: JobUpdateInput!) { updateOneJob(where: {id: $id}, data: $data) { id } }',
              { id: stored.jobs[step.job]!.id, data },
              kim.token,
            ));

        const before = stored;
        stored = await snapshot(server);
        outcomes[next ? 'accepted' : 'refused'] += 1;
        if (!next) {
          expect(errors?.[0]?.extensions.code).toMatch(/^(BAD_USER_INPUT|NOT_FOUND|CONFLICT)$/);
          expect(stored).toEqual(before);
          continue;
        }
        expect(errors).toBeUndefined();
        state = next;
        const tagName = ({ id }: any) => stored.tags.find((row) => row.id === id)!.name;
        expect(stored.tags.map(tagName).sort()).toEqual(state.tags);
        expect(
          stored.jobs.map(({ title, version, tags }) => ({ title, version, tags: tags.map(tagName).sort() })),
        ).toEqual(state.jobs);
        expect(stored.selections).toMatchObject(
          state.selections.map(({ question, position, job }) => ({
            question,
            position,
            jobId: job === null ? null : stored.jobs[job]!.id,
          })),
        );
      }
    }),
    { seed: SEED, numRuns: RUNS },
  );
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(RUNS);
});
