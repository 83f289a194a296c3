import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema } from 'graphql';
import type { Model, Row, World } from './world';

/** The API as a client knows it. */
export const schema = buildSchema(readFileSync(join(__dirname, '../../../generated/schema.graphql'), 'utf8'));

export interface Relation {
  model: Model;
  field: string;
  target: Model;
  isList: boolean;
  link(world: World, near: Row, far: Row): void;
  isLinked(world: World, near: Row, far: Row): boolean;
}

function bothWays(forward: Relation, field: string): Relation[] {
  const backward: Relation = {
    model: forward.target,
    field,
    target: forward.model,
    isList: true,
    link: (world, near, far) => forward.link(world, far, near),
    isLinked: (world, near, far) => forward.isLinked(world, far, near),
  };
  return [forward, backward];
}

function foreignKey(model: Model, field: string, target: Model, inverse: string) {
  const link = (_: World, near: Row, far: Row) => void (near[`${field}Id`] = far.id);
  const isLinked = (_: World, near: Row, far: Row) => near[`${field}Id`] === far.id;
  return bothWays({ model, field, target, isList: false, link, isLinked }, inverse);
}

function tagged(model: 'Post' | 'Job', inverse: string) {
  const table = `_${model}ToTag` as const;
  const link = (world: World, near: Row, far: Row) => void world[table].push({ A: near.id, B: far.id });
  const isLinked = (world: World, near: Row, far: Row) =>
    world[table].some(({ A, B }) => A === near.id && B === far.id);
  return bothWays({ model, field: 'tags', target: 'Tag', isList: true, link, isLinked }, inverse);
}

/** By `Model.field`. Written out here, so that the tests do not share a mistake with the code. */
export const RELATIONS: Record<string, Relation> = Object.fromEntries(
  [
    ...foreignKey('Post', 'author', 'User', 'posts'),
    ...foreignKey('Comment', 'author', 'User', 'comments'),
    ...foreignKey('Comment', 'post', 'Post', 'comments'),
    ...foreignKey('Job', 'owner', 'User', 'jobs'),
    ...foreignKey('Selection', 'owner', 'User', 'selections'),
    ...foreignKey('Selection', 'job', 'Job', 'selections'),
    ...tagged('Post', 'posts'),
    ...tagged('Job', 'jobs'),
  ].map((relation) => [`${relation.model}.${relation.field}`, relation]),
);

export const singular = (model: Model) => model.toLowerCase();
export const plural = (model: Model) => `${singular(model)}s`;

/** The cells of a table drawn with bars, without its blank lines and its `#` comments. */
export function cellsOf(table: string) {
  const lines = table.split('\n').map((line) => line.trim());
  return lines.filter((line) => line && !line.startsWith('#')).map((line) => line.split(/\s*\|\s*/));
}
