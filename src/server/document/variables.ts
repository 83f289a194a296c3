import {
  isInputObjectType,
  isListType,
  isNonNullType,
  isRequiredInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
} from 'graphql';
import { throwIfAny, type InputPath, type Problem } from '../../base/errors';
import { checkLimit, type Limits } from '../../base/limits';
import { isPlainObject, type Fields } from '../../base/objects';
import { clip } from '../errors';
import { leafProblem } from './leaves';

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

/**
 * Refuses, with every problem and its path, the values that graphql-js would refuse to coerce. Drops `__typename` from
 * input objects, in place.
 */
export function checkVariables(variables: readonly Variable[], values: Fields, limits: Limits): void {
  const problems: Problem[] = [];

  function report(path: InputPath, message: string): void {
    if (problems.push({ path, message }) === PROBLEMS_LISTED) throwIfAny(problems);
  }

  function checkObject(value: Fields, type: GraphQLInputObjectType, path: InputPath, isInJson: boolean): void {
    delete value.__typename;
    const fields = type.getFields();
    for (const [name, item] of Object.entries(value)) {
      const field = fields[name];
      if (field) check(item, field.type, [...path, name], isInJson);
      else report([...path, clip(name, 100)], `${type.name} has no such field.`);
    }
    for (const { name } of requiredFields(type)) if (!Object.hasOwn(value, name)) report([...path, name], REQUIRED);
  }

  function check(value: unknown, type: GraphQLInputType, path: InputPath, isInJson: boolean): void {
    if (value === null || value === undefined) {
      if (isNonNullType(type)) report(path, REQUIRED);
    } else if (isNonNullType(type)) {
      check(value, type.ofType, path, isInJson);
    } else if (isListType(type)) {
      (Array.isArray(value) ? value : [value]).forEach((item, index) =>
        check(item, type.ofType, [...path, index], isInJson),
      );
    } else if (isInputObjectType(type)) {
      if (isPlainObject(value)) checkObject(value, type, path, isInJson);
      else report(path, `Expected an object of type ${type.name}.`);
    } else {
      const message = leafProblem(type, value, () => type.parseValue(value), isInJson);
      if (message) report(path, message);
    }
  }

  for (const { name, type, hasDefault, refusesNull, isInJson, path, depth } of variables) {
    if (refusesNull && values[name] === null) {
      report(path, REQUIRED);
    } else if (Object.hasOwn(values, name)) {
      checkDepth(values[name], depth, limits);
      check(values[name], type, path, isInJson);
    } else if (!hasDefault && isNonNullType(type)) {
      report(path, `The variable $${name} is required.`);
    }
  }
  throwIfAny(problems);
}

const required = new WeakMap<GraphQLInputObjectType, { name: string }[]>();

function requiredFields(type: GraphQLInputObjectType): { name: string }[] {
  if (!required.has(type)) required.set(type, Object.values(type.getFields()).filter(isRequiredInputField));
  return required.get(type) ?? [];
}
