import {
  isInputObjectType,
  isListType,
  isNonNullType,
  isRequiredInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLLeafType,
} from 'graphql';
import { throwIfAny, type InputPath, type Problem } from '../../base/errors';
import { checkLimit, type Limits } from '../../base/limits';
import { isPlainObject, type Fields } from '../../base/objects';
import { clip } from '../errors';
import { isMark, markedAt } from '../rounded-numbers';
import { isJson, leafProblem, roundingProblem, WOULD_BE_ROUNDED } from './leaves';

const PROBLEMS_LISTED = 5_000;
const REQUIRED = 'A value is required.';

export interface Variable {
  name: string;
  type: GraphQLInputType;
  hasDefault: boolean;
  /** A default lets a nullable variable into a required place, where null would fail once for every row. */
  refusesNull: boolean;
  /** Whether it is used inside a `JSON` literal. */
  isInJson: boolean;
  /** Where it is first used, from the argument's name on. */
  path: InputPath;
  /** The most levels that literals put around it. */
  depth: number;
}

/** Each object is a level, and so is a list directly inside a list. Stops at the limit, so the stack stays short. */
function checkDepth(value: unknown, depth: number, limits: Limits): void {
  if (typeof value !== 'object' || value === null) return;
  const isList = Array.isArray(value);
  checkLimit('inputDepth', isList ? depth : depth + 1, limits);
  for (const item of isList ? (value as unknown[]) : Object.values(value)) {
    checkDepth(item, isList && !Array.isArray(item) ? depth : depth + 1, limits);
  }
}

/** Where a value stands in an argument. */
interface Place {
  path: InputPath;
  isInJson: boolean;
  /** The same place in the request's marked variables, if it has any. */
  marked: unknown;
}

function inside({ path, isInJson, marked }: Place, key: string | number): Place {
  return { path: [...path, typeof key === 'string' ? clip(key, 100) : key], isInJson, marked: markedAt(marked, key) };
}

/**
 * Refuses, with every problem and its path, the values that graphql-js would refuse to coerce, and the numbers that
 * were rounded where they must be exact. `marked` shows those: see rounded-numbers.ts. Drops `__typename` from input
 * objects, in place.
 */
export function checkVariables(variables: readonly Variable[], values: Fields, marked: unknown, limits: Limits): void {
  const problems: Problem[] = [];

  function report({ path }: Place, message: string): void {
    if (problems.push({ path, message }) === PROBLEMS_LISTED) throwIfAny(problems);
  }

  function checkObject(value: Fields, type: GraphQLInputObjectType, place: Place): void {
    delete value.__typename;
    const { required, hasInheritedName } = factsOf(type);
    // graphql-js would take the `constructor` that every object inherits for the value of a field of that name.
    if (hasInheritedName) Object.setPrototypeOf(value, null);
    const fields = type.getFields();
    for (const [name, item] of Object.entries(value)) {
      const field = fields[name];
      if (field) check(item, field.type, inside(place, name));
      else report(inside(place, name), `${type.name} has no such field.`);
    }
    for (const { name } of required) if (!Object.hasOwn(value, name)) report(inside(place, name), REQUIRED);
  }

  function checkJson(place: Place): void {
    const { marked: value } = place;
    if (isMark(value)) report(place, WOULD_BE_ROUNDED);
    if (typeof value !== 'object' || value === null) return;
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      const item = markedAt(value, key);
      if (isMark(item) || typeof item === 'object') checkJson(inside(place, key));
    }
  }

  function checkLeaf(value: unknown, type: GraphQLLeafType, place: Place): void {
    const { isInJson } = place;
    let message = leafProblem(type, value, () => type.parseValue(value), isInJson);
    if (typeof value === 'number') message ??= roundingProblem(type, value, isMark(place.marked), isInJson);
    if (message) report(place, message);
  }

  function check(value: unknown, type: GraphQLInputType, place: Place): void {
    if (value === null || value === undefined) {
      if (isNonNullType(type)) report(place, REQUIRED);
    } else if (isNonNullType(type)) {
      check(value, type.ofType, place);
    } else if (isListType(type)) {
      if (Array.isArray(value)) value.forEach((item, index) => check(item, type.ofType, inside(place, index)));
      else check(value, type.ofType, { ...place, path: [...place.path, 0] });
    } else if (isInputObjectType(type)) {
      if (isPlainObject(value)) checkObject(value, type, place);
      else report(place, `Expected an object of type ${type.name}.`);
    } else if (place.marked !== undefined && isJson(type)) {
      checkJson(place);
    } else {
      checkLeaf(value, type, place);
    }
  }

  for (const { name, type, hasDefault, refusesNull, isInJson, path, depth } of variables) {
    const place = { path, isInJson, marked: markedAt(marked, name) };
    if (refusesNull && values[name] === null) {
      report(place, REQUIRED);
    } else if (Object.hasOwn(values, name)) {
      checkDepth(values[name], depth, limits);
      check(values[name], type, place);
    } else if (!hasDefault && isNonNullType(type)) {
      report(place, `The variable $${name} is required.`);
    }
  }
  throwIfAny(problems);
}

interface InputFacts {
  required: { name: string }[];
  hasInheritedName: boolean;
}

const known = new WeakMap<GraphQLInputObjectType, InputFacts>();

function factsOf(type: GraphQLInputObjectType): InputFacts {
  let facts = known.get(type);
  if (!facts) {
    const fields = Object.values(type.getFields());
    const hasInheritedName = fields.some(({ name }) => name in Object.prototype);
    known.set(type, (facts = { required: fields.filter(isRequiredInputField), hasInheritedName }));
  }
  return facts;
}
