import { plugin } from 'nexus';
import { addTeams, ADMIN, MEMBER, OUTSIDER, startFixture, useFixture, withOptions } from './support/fixture';

describe('a project of its own', () => {
  const fixture = useFixture('tenants', { ANONYMOUS_WRITES_PER_MINUTE: '2', COMPILE_AFTER: '0' });
  beforeAll(() => addTeams(fixture));
  const codeOf = async (viewer: object | null, query: string) =>
    (await fixture.as(viewer).request(query)).errors?.[0].extensions!.code;
  const namesIn = (type: string) => Object.keys((fixture.schema.getType(type) as any).getFields());

  test('fromViewer and owner fill new rows at every depth, and a given value still meets the rule', async () => {
    const create =
      'mutation { createOneBoard(data: {title: "b", notes: {create: {text: "n", badges: {create: {name: "x"}}}}}) { notes { teamId author { name } } } }';
    expect(await fixture.as(OUTSIDER).data(create)).toEqual({
      createOneBoard: { notes: [{ teamId: 2, author: { name: 'Cat' } }] },
    });
    expect(await fixture.prisma.badge.findMany({ select: { teamId: true } })).toEqual([{ teamId: 2 }]);
    expect(
      await codeOf(MEMBER, 'mutation { createOneNote(data: {text: "n", author: {connect: {id: 2}}}) { id } }'),
    ).toBe('FORBIDDEN');
    expect(await codeOf(MEMBER, 'mutation { createOneNote(data: {text: "n", team: {connect: {id: 2}}}) { id } }')).toBe(
      'NOT_FOUND',
    );
  });

  test('two viewers who share kept SQL get their own rows', async () => {
    const query = '{ members { name team { name } } }';
    fixture.statements.length = 0;
    for (let round = 0; round < 2; round++) {
      expect((await fixture.as(MEMBER).data(query)).members).toEqual(
        ['Ann', 'Ben'].map((name) => ({ name, team: { name: 'one' } })),
      );
      expect((await fixture.as(OUTSIDER).data(query)).members).toEqual([{ name: 'Cat', team: { name: 'two' } }]);
    }
    expect([fixture.statements.length, new Set(fixture.statements).size]).toEqual([4, 1]);
  });

  test.each([undefined, '1'])('the claim %j never widens a rule', async (team) => {
    const viewer = { ...MEMBER, team };
    expect(await codeOf(viewer, '{ boards { id } }')).toBe('FORBIDDEN');
    expect(await codeOf(viewer, 'mutation { createOneBoard(data: {title: "b"}) { id } }')).toBe('FORBIDDEN');
  });

  test('anonymous opens the named write alone, under a rate limit', async () => {
    const signUp = 'mutation { createOneSignUp(data: {email: "a@example.com"}) { id email } }';
    expect(await fixture.as(null).request(signUp)).toEqual({ data: { createOneSignUp: null } });
    expect(await codeOf(null, 'mutation { deleteManySignUp(where: {id: {gt: 0}}) { count } }')).toBe('UNAUTHENTICATED');
    expect([await codeOf(null, signUp), await codeOf(null, signUp)]).toEqual([undefined, 'RATE_LIMITED']);
    expect(await fixture.as(ADMIN).data('{ signUpsCount }')).toEqual({ signUpsCount: 2 });
  });

  test.each(['author { name }', 'badgesCount'])(
    'a write that hides its row answers { id %s } with null',
    async (field) => {
      const { id } = await fixture.prisma.note.create({ data: { text: 'n', teamId: 1, authorId: 2 } });
      const hide = `mutation { updateOneNote(where: {id: ${id}}, data: {isPrivate: true}) { id ${field} } }`;
      expect(await fixture.as(MEMBER).request(hide)).toEqual({ data: { updateOneNote: null } });
    },
  );

  test('omit drops operations at the root and nested', () => {
    expect(
      [...namesIn('Query'), ...namesIn('Mutation'), ...namesIn('Note')].filter((name) => /badge/i.test(name)).sort(),
    ).toEqual(
      'badge badges badges badgesAggregate badgesAggregate badgesCount badgesCount createManyBadge createOneBadge updateManyBadge updateOneBadge upsertOneBadge'.split(
        ' ',
      ),
    );
    expect(namesIn('BadgeUpdateManyWithoutNotesNestedInput').filter((name) => name.startsWith('delete'))).toEqual([]);
  });

  test('what no model file lists is nowhere, and sudo reaches it in the same transaction', async () => {
    expect(Object.keys(fixture.schema.getTypeMap()).filter((name) => name.includes('Audit'))).toEqual([]);
    expect([...namesIn('Member'), ...namesIn('MemberWhereInput'), ...namesIn('MemberUpdateInput')]).not.toContain(
      'password',
    );
    expect(await codeOf(MEMBER, 'mutation { addAuditedNote(text: "fail") { id } }')).toBe('BAD_USER_INPUT');
    expect(await fixture.as(MEMBER).data('mutation { addAuditedNote(text: "private") { isPrivate } }')).toEqual({
      addAuditedNote: { isPrivate: true },
    });
    expect(await fixture.prisma.audit.findMany({ select: { action: true } })).toEqual([{ action: 'private' }]);
  });

  test('context adds to ctx', async () => {
    expect(await fixture.as(null).data('{ language }')).toEqual({ language: '*' });
  });
});

/** The project with some of its rules replaced. */
function useRules(rules: Record<string, object>) {
  const fixture = useFixture('tenants', {}, (config) => {
    const options = Object.entries(rules).map(([name, own]) => [
      name,
      { rules: { ...config.models[name].rules, ...own } },
    ]);
    return withOptions(Object.fromEntries(options))(config);
  });
  beforeAll(() => addTeams(fixture));
  return fixture;
}

describe('a missing claim', () => {
  const fixture = useRules({
    team: { read: (viewer: any) => (viewer ? { name: viewer.teamName } : false) },
    member: { read: () => true },
    note: { read: (viewer: any) => (viewer ? { details: { array_contains: [{ group: viewer.group }] } } : false) },
  });

  test("in a parent's rule refuses every field of the request", async () => {
    const field = 'member(where: {id: 3}) { team { name } }';
    const { data, errors } = await fixture.as(MEMBER).request(`{ first: ${field} second: ${field} }`);
    expect(data).toEqual({ first: null, second: null });
    expect(errors!.map(({ extensions }) => extensions!.code)).toEqual(['FORBIDDEN', 'FORBIDDEN']);
  });

  test('inside a JSON value does not widen the rule', async () => {
    await fixture.prisma.note.create({ data: { text: 'n', teamId: 1, authorId: 2, details: [{ group: 'staff' }] } });
    const count = (group?: string) => fixture.as({ ...MEMBER, teamName: 'one', group }).request('{ notesCount }');
    expect(await count('staff')).toEqual({ data: { notesCount: 1 } });
    expect((await count()).errors?.[0].extensions!.code).toBe('FORBIDDEN');
  });
});

describe('a rule that looks the viewer up in a table', () => {
  const BY_ROLE: Record<string, object> = { MEMBER: { teamId: 1 } };
  const TEAMS: Record<string, number[]> = { MEMBER: [2] };
  const fixture = useRules({
    member: { read: (viewer: any) => (viewer ? BY_ROLE[viewer.role] : false) },
    team: { read: (viewer: any) => (viewer ? { id: { notIn: TEAMS[viewer.role] } } : false) },
  });

  test('passes the build, and refuses a viewer who is not in it', async () => {
    expect(await fixture.as(MEMBER).data('{ membersCount teamsCount }')).toEqual({ membersCount: 2, teamsCount: 1 });
    for (const query of ['{ membersCount }', '{ teamsCount }']) {
      const { errors } = await fixture.as({ ...MEMBER, role: 'OTHER' }).request(query);
      expect(errors?.[0].extensions!.code).toBe('FORBIDDEN');
    }
  });
});

describe('an update rule on many-to-many links', () => {
  const fixture = useRules({ note: { update: () => ({ badges: { none: { name: 'approved' } } }) } });
  const mutate = (text: string) => fixture.as(MEMBER).request(`mutation { ${text} { id } }`);

  test('must hold once they are written, from either end', async () => {
    await mutate('createOneNote(data: {text: "n"})');
    await mutate('createOneBadge(data: {name: "approved"})');
    for (const mutation of [
      'updateOneNote(where: {id: 1}, data: {badges: {connect: {id: 1}}})',
      'updateOneNote(where: {id: 1}, data: {badges: {create: {name: "approved"}}})',
      'updateOneBadge(where: {id: 1}, data: {notes: {set: {id: 1}}})',
      'createOneBadge(data: {name: "approved", notes: {connect: {id: 1}}})',
    ]) {
      expect([mutation, (await mutate(mutation)).errors?.[0].extensions!.code]).toEqual([mutation, 'FORBIDDEN']);
    }
    expect((await mutate('createOneBadge(data: {name: "other", notes: {connect: {id: 1}}})')).errors).toBeUndefined();
  });
});

test('plugins see every request, however often it comes', async () => {
  const seen: string[] = [];
  const shouting = plugin({
    name: 'Shouting',
    onCreateFieldResolver: ({ fieldConfig }) =>
      fieldConfig.name === 'name'
        ? async (root, args, ctx, info, next) => (await next(root, args, ctx, info)).toUpperCase()
        : undefined,
  });
  const counting = {
    requestDidStart: async () => ({
      willSendResponse: async ({ context }: any) => void seen.push(context.viewer.role),
    }),
  };
  for (const added of [{ nexusPlugins: [shouting] }, { apolloPlugins: [counting] }]) {
    const fixture = await startFixture('tenants', { COMPILE_AFTER: '1' }, (config) => ({ ...config, ...added }));
    try {
      await addTeams(fixture);
      const name = added.nexusPlugins ? 'ONE' : 'one';
      for (let round = 0; round < 3; round++)
        expect(await fixture.as(MEMBER).data('{ teams { name } }')).toEqual({ teams: [{ name }] });
    } finally {
      await fixture.close();
    }
  }
  expect(seen).toEqual(Array(3).fill('MEMBER'));
});
