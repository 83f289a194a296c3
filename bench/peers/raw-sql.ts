import { createServer, type IncomingMessage } from 'node:http';
import pg from 'pg';
import { ADDRESS, CONNECTION, tokenHashOf } from './environment';
import { insertJobSql, viewerSql } from './statements';

// The floor: no GraphQL. A request names one prepared statement, which checks the token and builds the JSON.

const visible = (post: string, token: string): string =>
  `(${post}.published OR ${post}."authorId" = (${viewerSql(token)}))`;
const object = (select: string): string => `(SELECT r FROM (${select}) r)`;
const array = (select: string): string => `ARRAY(SELECT r FROM (${select}) r)`;
const json = (value: string): string => `SELECT to_json(${value})::text AS json`;
const author = (row: string): string => object(`SELECT id, name FROM "User" WHERE id = ${row}."authorId"`);

const firstComments = array(
  `SELECT id, body, ${author('c')} AS author FROM "Comment" c WHERE "postId" = p.id ORDER BY id LIMIT 3`,
);
const authorWithCount = object(`
  SELECT name, (SELECT count(*) FROM "Post" o WHERE "authorId" = u.id AND ${visible('o', '$3')}) AS "postsCount"
  FROM "User" u WHERE id = p."authorId"`);

const twoComments = (direction: string): string =>
  array(`SELECT id, body FROM "Comment" WHERE "postId" = p.id ORDER BY id ${direction} LIMIT 2`);
const postWithComments = object(`
  SELECT p.id, p.title, (SELECT count(*) FROM "Comment" WHERE "postId" = p.id) AS "commentsCount",
    ${twoComments('ASC')} AS first, ${twoComments('DESC')} AS latest`);
const ownPosts = `FROM "Post" p WHERE "authorId" = u.id AND ${visible('p', '$2')}`;
const firstPosts = object(`
  SELECT "totalCount", ${object('SELECT "totalCount" > 5 AS "hasNextPage"')} AS "pageInfo",
    ${array(`SELECT id AS cursor, ${postWithComments} AS node ${ownPosts} ORDER BY id LIMIT 5`)} AS edges
  FROM (SELECT count(*) AS "totalCount" ${ownPosts}) counted`);

interface Statement {
  field: string;
  /** The statement's parameters, in order. The token's hash follows them. */
  variables: string[];
  /** The page size is part of the text: with LIMIT as a parameter, PostgreSQL plans every call anew. */
  text(take: number): string;
}

const STATEMENTS: Record<string, Statement> = {
  nestedRead: {
    field: 'posts',
    variables: ['after'],
    text: (take) =>
      json(
        array(`
        SELECT id, title, ${author('p')} AS author, ${firstComments} AS comments
        FROM "Post" p WHERE id > $1 AND ${visible('p', '$2')} ORDER BY id LIMIT ${take}`),
      ),
  },
  byId: {
    field: 'post',
    variables: ['id'],
    text: () =>
      json(object(`SELECT id, title, content, published FROM "Post" p WHERE id = $1 AND ${visible('p', '$2')}`)),
  },
  relationFilter: {
    field: 'posts',
    variables: ['after', 'tag'],
    text: (take) =>
      json(
        array(`
        SELECT id, title, (SELECT count(*) FROM "Comment" WHERE "postId" = p.id) AS "commentsCount",
          ${authorWithCount} AS author
        FROM "_PostToTag" link JOIN "Post" p ON p.id = link."A"
        WHERE link."A" > $1 AND p.id > $1 AND link."B" = (SELECT id FROM "Tag" WHERE name = $2) AND ${visible('p', '$3')}
        ORDER BY link."A" LIMIT ${take}`),
      ),
  },
  unindexedOrder: {
    field: 'posts',
    variables: ['after'],
    text: (take) =>
      json(
        array(`
        SELECT id, title, ${author('p')} AS author, ${firstComments} AS comments
        FROM "Post" p WHERE id > $1 AND ${visible('p', '$2')} ORDER BY "updatedAt" DESC, id DESC LIMIT ${take}`),
      ),
  },
  mixedRead: {
    field: 'user',
    variables: ['id'],
    text: () => json(object(`SELECT name, ${firstPosts} AS posts FROM "User" u WHERE id = $1`)),
  },
  nestedCreate: {
    field: 'job',
    variables: ['title', 'selections', 'tag'],
    text: () =>
      insertJobSql(`(${viewerSql('$4')})`) +
      json(
        object(`
        SELECT id AS "newId", title, "ownerId", ${array('SELECT * FROM selection ORDER BY position')} AS selections,
          ${array('SELECT name FROM link JOIN "Tag" ON id = link."B"')} AS tags
        FROM job`),
      ),
  },
};

const pool = new pg.Pool(CONNECTION);

async function answer(request: IncomingMessage, body: string): Promise<string> {
  const { query: name, variables } = JSON.parse(body) as { query: string; variables: Record<string, unknown> };
  const statement = STATEMENTS[name];
  if (!statement) throw new Error(`There is no statement ${name}.`);
  const values = statement.variables
    .map((key) => variables[key])
    .map((value) => (Array.isArray(value) ? JSON.stringify(value) : value));
  values.push(tokenHashOf(request.headers.authorization));
  const take = Number(variables.take ?? 20);
  const { rows } = await pool.query<{ json: string | null }>({ name: name + take, text: statement.text(take), values });
  return `{"data":{"${statement.field}":${rows[0]?.json ?? null}}}`;
}

createServer((request, response) => {
  let body = '';
  request.setEncoding('utf8').on('data', (text: string) => (body += text));
  request.on('end', async () => {
    const json = await answer(request, body).catch((error: Error) => JSON.stringify({ errors: [error.message] }));
    response.setHeader('Content-Type', 'application/json').end(json);
  });
}).listen(ADDRESS);
