import {
  getNullableType,
  isInputObjectType,
  isListType,
  Kind,
  type FieldNode,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLNamedType,
  type ValueNode,
} from 'graphql';
import { throwIfAny, type InputPath, type Problem } from '../base/errors';
import { checkLimit, type Limits } from '../base/limits';
import { isPlainObject, type Fields } from '../base/objects';
import { jsonProblem, textProblem } from '../datamodel/values';
import { annotationsOf } from './annotations';

const PAGE_SIZES = new Set(['take', 'first', 'last']);
/** These say how a filter compares, and are no conditions themselves. */
const MODIFIERS = new Set(['mode', 'path']);
const WOULD_WIDEN = 'Leaving this condition out would widen a bulk write, so it';

interface Place {
  path: InputPath;
  /** The value as the document spells it. Absent inside a variable. */
  node?: ValueNode;
  isInBulkFilter: boolean;
  /** Shared by everything within one filter. */
  tally?: { conditions: number };
}

/**
 * Gives a field's arguments the meaning that they have for Prisma, and checks their limits. It goes by input type, so
 * a generated filter means the same wherever it is used.
 */
export function readArguments(
  field: Pick<GraphQLField<never, never>, 'args' | 'extensions'>,
  args: Fields,
  limits: Limits,
  node?: FieldNode,
): Fields {
  const reader = new ArgumentReader(limits, !annotationsOf(field).isDataMutation);
  const result: Fields = {};
  for (const argument of field.args) {
    const { name, defaultValue } = argument;
    const value = args[name] ?? defaultValue;
    if (value === undefined) continue;
    if (PAGE_SIZES.has(name) && typeof value === 'number') checkLimit('take', Math.abs(value), limits);
    const spelled = node?.arguments?.find((candidate) => candidate.name.value === name)?.value;
    result[name] = reader.member(argument, value, { path: [name], node: spelled, isInBulkFilter: false });
  }
  throwIfAny(reader.problems);
  return result;
}

class ArgumentReader {
  readonly problems: Problem[] = [];

  constructor(
    private readonly limits: Limits,
    private readonly checksText: boolean,
  ) {}

  member(member: GraphQLArgument | GraphQLInputField, value: unknown, place: Place): unknown {
    return this.value(
      member.type,
      value,
      annotationsOf(member).isBulkFilter ? { ...place, isInBulkFilter: true } : place,
    );
  }

  private value(wrapped: GraphQLInputType, value: unknown, place: Place): unknown {
    if (value === null) return value;
    const type = getNullableType(wrapped);
    if (isInputObjectType(type)) return this.object(type, value as Fields, place);
    if (place.isInBulkFilter && type.toString() === 'JSON') this.needVariables(place.node, value, place.path);
    if (!isListType(type)) return this.leaf(type, value, place.path);
    const { node, path } = place;
    return (value as unknown[]).map((item, index) => {
      const itemNode = node?.kind === Kind.LIST ? node.values[index] : node;
      return this.value(type.ofType, item, { ...place, path: [...path, index], node: itemNode });
    });
  }

  private leaf({ name }: GraphQLNamedType, value: unknown, path: InputPath): unknown {
    let message: string | undefined;
    if (name === 'JSON') message = this.checksText ? jsonProblem(value) : undefined;
    else if (isPlainObject(value) && typeof value.refusal === 'string') message = value.refusal;
    else if (typeof value === 'string' && this.checksText) message = textProblem(value);
    if (message) this.problems.push({ path, message });
    return value;
  }

  private object(type: GraphQLInputObjectType, given: Fields, outer: Place): Fields {
    const { role } = annotationsOf(type);
    const { path, node, isInBulkFilter } = outer;
    const tally = outer.tally ?? (role === 'where' ? { conditions: 0 } : undefined);
    const spelled = node?.kind === Kind.OBJECT ? node.fields : [];
    const problemsBefore = this.problems.length;
    const result: Fields = {};
    const isMode = (name: string): boolean => role === 'operators' && name === 'mode';

    for (const [name, value] of Object.entries(given)) {
      const field = type.getFields()[name];
      if (!field || value === undefined) continue;
      const here = [...path, name];
      if (value === null && role && !annotationsOf(field).keepsNull) {
        if (isInBulkFilter && !isMode(name)) this.refuse(here, `${WOULD_WIDEN} cannot be null.`);
        continue;
      }
      if (role === 'operators' && isListType(getNullableType(field.type))) {
        checkLimit('inValues', (value as unknown[] | null)?.length ?? 0, this.limits);
      }
      const fieldNode = spelled.find((candidate) => candidate.name.value === name)?.value;
      result[name] = this.member(field, value, { path: here, node: fieldNode, isInBulkFilter, tally });
    }

    const conditions = Object.keys(result).filter((name) => role !== 'operators' || !MODIFIERS.has(name)).length;
    if (tally) {
      // An empty filter or list within another costs as much to carry as a condition.
      const emptyLists = Object.values(result).filter((item) => Array.isArray(item) && item.length === 0).length;
      tally.conditions += conditions === 0 ? 1 : role === 'operators' ? conditions : emptyLists;
      checkLimit('conditions', tally.conditions, this.limits);
    }
    if (isInBulkFilter) {
      for (const { name, value } of spelled) {
        if (given[name.value] === undefined && !isMode(name.value))
          this.needVariables(value, undefined, [...path, name.value]);
      }
      const isEmpty = role === 'operators' && conditions === 0 && this.problems.length === problemsBefore;
      if (isEmpty) this.refuse(path, `${WOULD_WIDEN} cannot be empty.`);
    }
    return role ? withAddedFieldsTranslated(type, result) : result;
  }

  /** A variable that was not sent takes its key with it, in a filter and in a JSON literal alike. */
  private needVariables(node: ValueNode | undefined, value: unknown, path: InputPath): void {
    if (node?.kind === Kind.VARIABLE && value === undefined)
      this.refuse(path, `${WOULD_WIDEN} needs its variable $${node.name.value}.`);
    const parts =
      node?.kind === Kind.OBJECT
        ? node.fields.map((field) => [field.name.value, field.value] as const)
        : node?.kind === Kind.LIST
          ? node.values.entries()
          : [];
    for (const [step, inner] of parts)
      this.needVariables(inner, (value as Fields | undefined)?.[step], [...path, step]);
  }

  private refuse(path: InputPath, message: string): void {
    this.problems.push({ path, message });
  }
}

function withAddedFieldsTranslated(type: GraphQLInputObjectType, fields: Fields): Fields {
  const own: Fields = {};
  const translated: Fields[] = [];
  for (const [name, value] of Object.entries(fields)) {
    const { toPrisma } = annotationsOf(type.getFields()[name] ?? {});
    if (toPrisma) translated.push(toPrisma(value));
    else own[name] = value;
  }
  if (translated.length === 0) return own;
  return annotationsOf(type).role === 'where'
    ? { AND: [own, ...translated] }
    : (Object.assign(own, ...translated) as Fields);
}
