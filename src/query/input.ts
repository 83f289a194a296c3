import { throwIfAny, type InputPath, type Problem } from '../base/errors';
import { isPlainObject } from '../base/objects';
import type { Viewer } from '../datamodel/definition';

/** The state of reading one call's Prisma-shaped arguments. Problems are collected, to be reported together. */
export class Input {
  readonly problems: Problem[] = [];

  constructor(
    readonly viewer: Viewer | null,
    /** Prisma skips an `undefined` condition. In a rule or a bulk write that would widen it, so it is refused. */
    readonly refusesUndefined = false,
  ) {}

  /** Reads arguments with `parse`, and throws BAD_USER_INPUT if it met any problem. */
  static read<T>(viewer: Viewer | null, parse: (input: Input) => T): T {
    const input = new Input(viewer);
    const result = parse(input);
    throwIfAny(input.problems);
    return result;
  }

  strictly<T>(parse: (input: Input) => T): T {
    const strict = new Input(this.viewer, true);
    const result = parse(strict);
    for (const problem of strict.problems) this.problems.push(problem);
    return result;
  }

  refuse(path: InputPath, message: string): false {
    this.problems.push({ path, message });
    return false;
  }

  /** The entries of an object that have a value. */
  entries(value: unknown, path: InputPath): [string, unknown][] {
    if (!isPlainObject(value)) {
      this.refuse(path, 'Expected an object.');
      return [];
    }
    return Object.entries(value).filter(([key, item]) => {
      if (item === undefined && this.refusesUndefined) this.refuse([...path, key], 'This condition is undefined.');
      return item !== undefined;
    });
  }

  /** An object with none but the given keys. */
  fields<Key extends string>(value: unknown, keys: readonly Key[], path: InputPath): Partial<Record<Key, unknown>> {
    const fields: Partial<Record<Key, unknown>> = {};
    for (const [name, item] of this.entries(value, path)) {
      const key = keys.find((candidate) => candidate === name);
      if (key) fields[key] = item;
      else this.refuse([...path, name], `Not supported here. Use ${keys.join(', ')}.`);
    }
    return fields;
  }
}

/** Maps over what Prisma takes as one item or a list of them. */
export function eachItem<T>(value: unknown, path: InputPath, parse: (item: unknown, path: InputPath) => T): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value.map((item, index) => parse(item, [...path, index])) : [parse(value, path)];
}
