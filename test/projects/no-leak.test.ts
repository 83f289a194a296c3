import { Policy } from '../../src/rules/policy';
import { ADMIN, MEMBER, useFixture } from './support/fixture';
import { askEach, randomRequests, searchForLeak } from './support/no-leak';
import { runs, SEED } from './support/random';
import { loadWorld } from './support/worlds';

jest.setTimeout(runs(120_000));
afterEach(() => jest.restoreAllMocks());

describe.each(['tenants', 'awkward'] as const)('in the %s project', (name) => {
  const fixture = useFixture(name);

  test('hidden data changes no answer to a query', async () => {
    const { leak, share } = await searchForLeak(fixture, fixture.as(MEMBER), 'Query', runs(2));
    expect(leak).toBeUndefined();
    expect(share).toBeGreaterThan(0.5);
  });

  if (name === 'tenants') {
    test('hidden data changes no answer to a mutation', async () => {
      const { leak, share } = await searchForLeak(fixture, fixture.as(MEMBER), 'Mutation', runs(2));
      expect(leak).toBeUndefined();
      expect(share).toBeGreaterThan(0.1);
    });
  }

  test("an admin's mutations meet no fault of the server", async () => {
    const answers = [];
    for (let world = 0; world < runs(2); world++) {
      await loadWorld(fixture, [SEED, world]);
      answers.push(...(await askEach(fixture.as(ADMIN), randomRequests(fixture, 'Mutation', world))));
    }
    expect(answers.filter(({ errors }) => !errors).length).toBeGreaterThan(answers.length / 5);
  });

  test('the search finds a leak when relations go without their rules', async () => {
    jest.spyOn(Policy.prototype, 'readableThrough').mockReturnValue(true);
    expect(await searchForLeak(fixture, fixture.as(MEMBER), 'Query', 5)).toHaveProperty('leak');
  });
});
