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
