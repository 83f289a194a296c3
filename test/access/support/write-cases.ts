import { RELATIONS, type Relation } from './relations';
import { add, id, LABEL, OWNER_KEY, peopledWorld, type Model, type Row, type World } from './world';

export interface WriteCase {
  world: World;
  mutation: string;
  /** The row acted on. */
  model: Model;
  rowId: string;
  /** Whether the operation had its effect. */
  isDone(after: World): boolean;
}

const CHANGED = 'changed';
export const FRESH = 'fresh';

export const byId = (world: World, model: Model, rowId: string) => world[model].find((row) => row.id === rowId);
export const byLabel = (world: World, model: Model, label: string) =>
  world[model].find((row) => row[LABEL[model]] === label);

/** Adds a row of this user's. A comment and a selection are as visible as the post and job that they get. */
function place(world: World, model: Model, name: string, user: string, state = 'public'): Row {
  if (state === 'missing') return { id: id('nothing') };
  if (model === 'User') return byId(world, model, id(user))!;
  if (model === 'Tag') return add(world, model, name);
  const values = {
    Post: () => ({ published: state === 'public' }),
    Job: () => ({ status: state === 'public' ? 'OPEN' : 'DRAFT' }),
    Comment: () => ({ postId: place(world, 'Post', `post of ${name}`, user, state).id }),
    Selection: () => ({ jobId: place(world, 'Job', `job of ${name}`, user, state).id }),
  }[model]();
  return add(world, model, name, { [OWNER_KEY[model]!]: id(user), ...values });
}

function startingWorld() {
  const world = peopledWorld();
  place(world, 'Post', 'forum', 'stranger');
  return world;
}

/** The fields of a new row. `hasPost` says that a comment gets its post in another way. */
function newRow(model: Model, label: string, hasPost = false) {
  const fields = [`${LABEL[model]}: "${label}"`];
  if (model === 'User') fields.push(`email: "${label}@example.com"`);
  if (model === 'Comment' && !hasPost) fields.push(`post: {connect: {id: "${id('forum')}"}}`);
  return fields.join(', ');
}

function inputsFor(model: Model, row: Row, hasPost?: boolean) {
  return {
    unique: `{id: "${row.id}"}`,
    filter: `{id: {equals: "${row.id}"}}`,
    create: `{${newRow(model, FRESH, hasPost)}}`,
    change: `{${LABEL[model]}: "${CHANGED}"}`,
  };
}

const isChanged = (after: World, model: Model, row: Row) => byId(after, model, row.id)?.[LABEL[model]] === CHANGED;

export function rootCase(model: Model, operation: string, state: string, viewer: string): WriteCase {
  const world = startingWorld();
  const row = place(world, model, 'row', 'owner', state);
  const { unique, filter, create, change } = inputsFor(model, row);
  const call = {
    createOne: `(data: ${create}) { id }`,
    createMany: `(data: [${create}]) { id }`,
    updateOne: `(where: ${unique}, data: ${change}) { id }`,
    upsertOne: `(where: ${unique}, create: ${create}, update: ${change}) { id }`,
    deleteOne: `(where: ${unique}) { id }`,
    updateMany: `(where: ${filter}, data: ${change}) { count }`,
    deleteMany: `(where: ${filter}) { count }`,
  }[operation];

  function isDone(after: World) {
    if (operation.startsWith('delete')) return !byId(after, model, row.id);
    if (!operation.startsWith('create')) return isChanged(after, model, row);
    const fresh = byLabel(after, model, FRESH);
    return !!fresh && (!OWNER_KEY[model] || fresh[OWNER_KEY[model]] === id(viewer));
  }
  return { world, mutation: `${operation}${model}${call}`, model, rowId: row.id, isDone };
}

function nestedInput({ model, target, isList }: Relation, operation: string, far: Row) {
  const { unique, filter, create, change } = inputsFor(target, far, model === 'Post');
  return {
    create: `create: ${create}`,
    connect: `connect: ${unique}`,
    connectOrCreate: `connectOrCreate: {where: ${unique}, create: ${create}}`,
    set: `set: [${unique}]`,
    unset: 'set: []',
    disconnect: `disconnect: ${isList ? unique : true}`,
    update: `update: ${isList ? `{where: ${unique}, data: ${change}}` : change}`,
    updateMany: `updateMany: {where: ${filter}, data: ${change}}`,
    upsert: `upsert: {${isList ? `where: ${unique}, ` : ''}create: ${create}, update: ${change}}`,
    delete: `delete: ${isList ? unique : true}`,
    deleteMany: `deleteMany: ${filter}`,
  }[operation];
}

const LINKING = ['connect', 'connectOrCreate', 'set'];

export interface Nesting {
  relation: string;
  /** `create` or `update`. */
  parent: string;
  operation: string;
  state: string;
  /** Leaves the far row unlinked, whatever the operation. */
  isUnlinked?: boolean;
}

/** A nested write whose parent belongs to `user`. */
export function nestedCase({ relation: name, parent, operation, state, isUnlinked }: Nesting, user: string): WriteCase {
  const relation = RELATIONS[name];
  const { model, field, target } = relation;
  const world = startingWorld();
  const startsLinked = !isUnlinked && state !== 'missing' && !LINKING.includes(operation);
  const far = place(world, target, 'far', target === 'User' && startsLinked ? user : 'owner', state);
  const near = parent === 'update' ? place(world, model, 'near', user) : undefined;
  if (near && startsLinked) relation.link(world, near, far);

  const nested = `${field}: {${nestedInput(relation, operation, far)}}`;
  const mutation = near
    ? `updateOne${model}(where: {id: "${near.id}"}, data: {${nested}}) { id }`
    : `createOne${model}(data: {${newRow(model, 'near', field === 'post')}, ${nested}}) { id }`;

  function isDone(after: World) {
    const nearNow = near ? byId(after, model, near.id) : byLabel(after, model, 'near');
    const farNow = operation === 'create' ? byLabel(after, target, FRESH) : byId(after, target, far.id);
    if (!nearNow) return false;
    if (operation.startsWith('delete')) return !farNow;
    if (!farNow) return false;
    const isLinked = relation.isLinked(after, nearNow, farNow);
    if (operation === 'disconnect' || operation === 'unset') return startsLinked && !isLinked;
    if (operation !== 'create') return LINKING.includes(operation) ? isLinked : isChanged(after, target, far);
    // The owner defaults to the viewer, unless the row is nested in its owner.
    return isLinked && (model === 'User' || !OWNER_KEY[target] || farNow[OWNER_KEY[target]] === id(user));
  }
  return { world, mutation, model: target, rowId: far.id, isDone };
}
