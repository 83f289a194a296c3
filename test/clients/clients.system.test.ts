import { createHash } from 'node:crypto';
import { ApolloClient, ApolloLink, CombinedGraphQLErrors, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { relayStylePagination } from '@apollo/client/utilities';
import { cacheExchange, Client, fetchExchange } from '@urql/core';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { migratedDatabase, usePostgresServer } from '../operations/support';
import { eventually } from '../support/eventually';
import { serve, type Instance } from '../support/processes';
import { fencesOf } from '../docs/fences';
import { clientFromGuide } from './guide';
import * as operations from './operations';

const { ACTIVITY, BLANK_SECOND_QUESTION, CREATE_JOB, EDITABLE_JOB, jobAsking, LETTERS, QUESTIONS, SAVE_JOB } =
  operations;
const postgres = usePostgresServer();
let server: Instance;
let second: Instance;
let token: string;
const headers = () => ({ 'apollo-require-preflight': 'true', authorization: `Bearer ${token}` });

beforeAll(async () => {
  const env = await migratedDatabase(postgres);
  [server, second] = await Promise.all([serve(env), serve(env)]);
  token = await server.signUp();
});

const created = {
  title: 'Gardener',
  selections: LETTERS.map((question) => ({ question })),
  tags: [{ name: 'outdoors' }],
};
const questionsIn = ({ edges }: any) => edges.map(({ node }: any) => node.question);

describe('Apollo Client', () => {
  function connect(link: ApolloLink = new HttpLink({ uri: server.url, headers: headers() })) {
    const fields = { selectionsConnection: relayStylePagination(['where', 'orderBy']) };
    return new ApolloClient({ link, cache: new InMemoryCache({ typePolicies: { Query: { fields } } }) });
  }

  async function createJob(client: ApolloClient, questions = LETTERS) {
    const { data } = await client.mutate<any>({ mutation: gql(CREATE_JOB), variables: { data: jobAsking(questions) } });
    return data.createOneJob;
  }

  test('runs a nested mutation, and pages through a connection', async () => {
    const client = connect();
    const job = await createJob(client);
    expect(job).toMatchObject(created);

    const options = { query: gql(QUESTIONS), variables: { job: job.id } };
    const watched = client.watchQuery<any>(options);
    let page = (await watched.refetch()).data.selectionsConnection;
    while (page.pageInfo.hasNextPage) {
      page = (await watched.fetchMore({ variables: { after: page.pageInfo.endCursor } })).data.selectionsConnection;
    }
    expect(questionsIn(client.readQuery<any>(options).selectionsConnection)).toEqual(LETTERS);
  });

  test('shows which field was wrong', async () => {
    const error = await createJob(connect(), ['a', ' ']).catch((thrown) => thrown);
    expect(CombinedGraphQLErrors.is(error)).toBe(true);
    expect(error.errors[0].extensions).toEqual(BLANK_SECOND_QUESTION);
  });

  test('shows why a token was refused', async () => {
    const client = connect(new HttpLink({ uri: server.url, headers: { authorization: 'Bearer expired' } }));
    await expect(createJob(client)).rejects.toMatchObject({ errors: [{ extensions: { code: 'UNAUTHENTICATED' } }] });
  });

  test('sends back an edited query result, __typename and all', async () => {
    const client = connect();
    const { id } = await createJob(client);
    const { job } = (await client.query<any>({ query: gql(EDITABLE_JOB), variables: { id } })).data;
    expect(job.__typename).toBe('Job');
    const { data } = await client.mutate<any>({
      mutation: gql(SAVE_JOB),
      variables: { id, data: { ...job, title: 'Botanist' } },
    });
    expect(data.updateOneJob).toMatchObject({ title: 'Botanist', meta: { __typename: 'Mine' } });
  });

  test('registers a persisted query, and then sends only its hash', async () => {
    const sent: string[] = [];
    const http = new HttpLink({
      uri: server.url,
      headers: headers(),
      fetch(url, init) {
        sent.push(`${init!.method} ${`${url}${init!.body}`.includes('usersCount') ? 'text' : 'hash'}`);
        return fetch(url, init);
      },
    });
    const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');
    const client = connect(new PersistedQueryLink({ sha256, useGETForHashedQueries: true }).concat(http));
    for (let run = 0; run < 3; run++) {
      const { data } = await client.query({ query: gql('query People { usersCount }'), fetchPolicy: 'no-cache' });
      expect(data).toEqual({ usersCount: 1 });
    }
    expect(sent).toEqual(['GET hash', 'POST text', 'GET hash', 'GET hash']);
  });

  test('gets an event that was written through a second instance', async () => {
    const socket = createClient({
      url: server.url.replace('http', 'ws'),
      webSocketImpl: WebSocket,
      connectionParams: headers,
    });
    const titles: string[] = [];
    const subscription = connect(new GraphQLWsLink(socket))
      .subscribe<any>({ query: gql(ACTIVITY) })
      .subscribe(({ data }) => titles.push(data?.activity.post.title));
    await eventually(async () => {
      await second.data('mutation { createOnePost(data: { title: "From afar", published: true }) { id } }', {}, token);
      expect(titles).toContain('From afar');
    });
    subscription.unsubscribe();
    await socket.dispose();
  });

  test('caches a narrowed relation with the whole one, unless the query gives it an argument', async () => {
    const comments = '{ create: [{ body: "a" }, { body: "b" }] }';
    const create = `mutation { createOnePost(data: { title: "Two", published: true, comments: ${comments} }) { id } }`;
    const { id } = (await server.data(create, {}, token)).createOnePost;
    const whole = gql(`{ post(where: { id: "${id}" }) { id comments { id } } }`);

    async function commentsCachedAfter(feed: string) {
      const client = connect();
      await client.query({ query: whole });
      await client.query({ query: gql(feed) });
      return client.readQuery<any>({ query: whole }).post.comments.length;
    }

    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    expect(await commentsCachedAfter('{ feed { id comments { id } } }')).toBe(1);
    expect(await commentsCachedAfter('{ feed { id first: comments { id } } }')).toBe(1);
    expect(await commentsCachedAfter('{ feed { id comments(take: 1) { id } } }')).toBe(2);
    warn.mockRestore();
  });
});

describe('urql', () => {
  const connect = () =>
    new Client({
      url: server.url,
      exchanges: [cacheExchange, fetchExchange],
      fetchOptions: () => ({ headers: headers() }),
    });

  test('runs a nested mutation, and pages through a connection', async () => {
    const client = connect();
    const job = (await client.mutation(CREATE_JOB, { data: jobAsking(LETTERS) })).data.createOneJob;
    expect(job).toMatchObject(created);

    const pages = [];
    for (let pageInfo = { hasNextPage: true, endCursor: null }; pageInfo.hasNextPage;) {
      const { selectionsConnection } = (await client.query(QUESTIONS, { job: job.id, after: pageInfo.endCursor })).data;
      pages.push(questionsIn(selectionsConnection));
      pageInfo = selectionsConnection.pageInfo;
    }
    expect(pages).toEqual([['a', 'b'], ['c', 'd'], ['e']]);
  });

  test('shows which field was wrong', async () => {
    const { error } = await connect().mutation(CREATE_JOB, { data: jobAsking(['a', ' ']) });
    expect(error!.graphQLErrors[0].extensions).toEqual(BLANK_SECOND_QUESTION);
  });
});

describe("the guide's Apollo Client", () => {
  const connect = () => clientFromGuide<ApolloClient>('ApolloClient', server.url, token);
  let postId: string;
  let titles: string[];

  beforeAll(async () => {
    const create = 'mutation($data: PostCreateInput!) { createOnePost(data: $data) { id } }';
    for (const title of LETTERS) {
      const data = { title, comments: { create: LETTERS.map((body) => ({ body })) } };
      postId = (await server.data(create, { data }, token)).createOnePost.id;
    }
    const { posts } = await server.data('{ posts(orderBy: { createdAt: desc }) { title } }', {}, token);
    titles = posts.map(({ title }: any) => title);
  });

  /** Fetches every page of the connection that `find` picks from a result, and returns what the cache then has. */
  async function allPages(client: ApolloClient, text: string, find = (data: any) => data.postsConnection) {
    const query = gql(text);
    let page = find((await client.query({ query })).data);
    const watched = client.watchQuery({ query });
    while (page.pageInfo.hasNextPage) {
      page = find((await watched.fetchMore({ variables: { after: page.pageInfo.endCursor } })).data);
    }
    return find(client.readQuery({ query }));
  }

  const paging = (selection: string) => `query($after: String) {
    postsConnection(orderBy: { createdAt: desc }, first: 2, after: $after) { ${selection} pageInfo { hasNextPage endCursor } }
  }`;

  test.each([
    ['{ postsAggregate { _count _max { title } } }', '{ postsAggregate { _max { createdAt } _sum { version } } }'],
    ['{ commentsAggregate { _min { body } } }', '{ commentsAggregate { _min { createdAt } } }'],
    ['{ usersConnection { totalCount } }', '{ usersConnection { nodes { id } } }'],
  ])('keeps both %s and %s', async (...texts) => {
    const client = connect();
    const queries = texts.map((text) => gql(text));
    const answers = [];
    for (const query of queries) answers.push((await client.query({ query })).data);
    expect(queries.map((query) => client.readQuery({ query }))).toEqual(answers);
  });

  test('merges aggregates below a record too', () => {
    const { cache } = connect();
    const figures = [{ _count: 5 }, { _max: { __typename: 'CommentMaxAggregate', body: 'e' } }];
    const entries = ['_count', '_max { body }'].map((selection, index) => ({
      query: gql(`{ post { id commentsAggregate(where: {}) { ${selection} } } }`),
      data: {
        post: {
          __typename: 'Post',
          id: postId,
          commentsAggregate: { __typename: 'CommentAggregate', ...figures[index] },
        },
      },
    }));
    for (const entry of entries) cache.writeQuery(entry);
    for (const { query, data } of entries) expect(cache.readQuery({ query })).toEqual(data);
  });

  test("appends the pages of the guide's query", async () => {
    const { text } = fencesOf('docs/frontend.md').find(({ text }) => text.startsWith('query Posts'))!;
    expect((await allPages(connect(), text)).nodes.map(({ title }: any) => title)).toEqual(titles);
  });

  test.each([
    'nodes { title }',
    'edges { cursor node { id title } }',
    'edges { cursor } nodes { id title }',
    'edges { node { id } } nodes { id title }',
  ])('appends pages of %s, after a query for the count alone', async (selection) => {
    const client = connect();
    const count = { query: gql('{ postsConnection(orderBy: { createdAt: desc }) { totalCount } }') };
    await client.query(count);
    const { nodes, edges } = await allPages(client, paging(selection));
    expect((nodes ?? edges.map(({ node }: any) => node)).map(({ title }: any) => title)).toEqual(titles);
    expect(client.readQuery<any>(count).postsConnection.totalCount).toBe(titles.length);
  });

  test('appends the pages of a relation', async () => {
    const text = `query($after: String) { post(where: { id: "${postId}" }) { id
      commentsConnection(orderBy: { body: asc }, first: 2, after: $after) { nodes { id body } pageInfo { hasNextPage endCursor } }
    } }`;
    const { nodes } = await allPages(connect(), text, (data) => data.post.commentsConnection);
    expect(nodes.map(({ body }: any) => body)).toEqual(LETTERS);
  });
});

describe("the guide's urql client", () => {
  const connect = () => clientFromGuide<Client>('Client', server.url, token);

  test('shows the first row of an empty list, and its removal', async () => {
    const client = connect();
    const where = '{ title: { equals: "First" } }';
    const shown: Record<string, unknown> = {};
    const watchers = [`{ posts(where: ${where}) { title } }`, `{ postsCount(where: ${where}) }`].map((query) =>
      client.query(query, {}).subscribe(({ data }) => Object.assign(shown, data)),
    );
    const showing = (expected: object) => eventually(async () => expect(shown).toMatchObject(expected));

    await showing({ posts: [], postsCount: 0 });
    await client.mutation('mutation { createOnePost(data: { title: "First" }) { id } }', {});
    await showing({ posts: [{ title: 'First' }], postsCount: 1 });
    await client.mutation(`mutation { deleteManyPost(where: ${where}) { count } }`, {});
    await showing({ posts: [], postsCount: 0 });
    for (const watcher of watchers) watcher.unsubscribe();
  });

  test('refetches a query that names its types only for those', async () => {
    const client = connect();
    const count = async () =>
      (await client.query('{ postsCount }', {}, { additionalTypenames: ['Post'] })).data.postsCount;
    const create = 'mutation { createOnePost(data: { title: "More" }) { id } }';
    const before = await count();
    await server.data(create, {}, token);
    await client.mutation(CREATE_JOB, { data: jobAsking(LETTERS) });
    expect(await count()).toBe(before);
    await client.mutation(create, {});
    expect(await count()).toBe(before + 2);
  });
});
