import {
  assertInputType,
  Kind,
  typeFromAST,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type VariableDefinitionNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { throwIfAny, TrellisError, type Problem } from '../../base/errors';
import type { Limits } from '../../base/limits';
import { groupBy, sum } from '../../base/lists';
import { clip } from '../errors';
import { defaultProblems, readLiterals, type Usage } from './literals';
import { measureOperations, type Fragments } from './measure';
import { parseDocument } from './parse';
import { mayCarrySecret } from './secrets';
import { schemaRules, STRUCTURE_RULES, validateDocument } from './validate';
import type { Variable } from './variables';

const REPEATED_BYTES = 24 * 1024 * 1024;
const NEW_BYTES = 4 * 1024 * 1024;
/** What the syntax tree takes for a token, and a compiled plan for a selection. */
const BYTES_PER_TOKEN = 400;
const BYTES_PER_SELECTION = 400;
/** An operation keeps this many compiled plans, each for one setting of its `@skip` and `@include` variables. */
export const PLANS_PER_OPERATION = 8;

/** A valid operation within the limits. Requests share it, so it holds nothing of any viewer or variable value. */
export interface Operation {
  document: DocumentNode;
  node: OperationDefinitionNode;
  fragments: Fragments;
  variables: Variable[];
  switches: string[];
  size: number;
  aliases: number;
  /** Its answer may hold a token, and must not be compressed. */
  mayCarrySecret: boolean;
  /** How many requests have run it. */
  runs: number;
}

interface Prepared {
  operations: Operation[];
  /** An estimate of the memory that they take. */
  bytes: number;
}

function variableOf(schema: GraphQLSchema, node: VariableDefinitionNode, usages: Map<string, Usage[]>): Variable {
  const name = node.variable.name.value;
  const own = usages.get(name) ?? [];
  const required = own.find(({ isRequired }) => isRequired);
  const inJson = own.find(({ isInJson }) => isInJson);
  const type = assertInputType(typeFromAST(schema, node.type));
  if (inJson && node.defaultValue) throwIfAny(defaultProblems(node.defaultValue, type, inJson));
  return {
    name,
    type,
    hasDefault: node.defaultValue !== undefined,
    refusesNull: required !== undefined,
    isInJson: inJson !== undefined,
    path: (required ?? inJson ?? own[0])?.path ?? [name],
    depth: Math.max(0, ...own.map(({ depth }) => depth)),
  };
}

/** Each step is cheap on whatever the steps before it let through. */
function prepare(schema: GraphQLSchema, text: string, limits: Limits): Prepared {
  const { document, tokens } = parseDocument(text, limits);
  validateDocument(schema, document, STRUCTURE_RULES);

  const fragments = Object.create(null) as Fragments;
  const usagesIn = new Map<DefinitionNode, Usage[]>();
  const problems: Problem[] = [];
  for (const definition of document.definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments[definition.name.value] = definition;
    usagesIn.set(definition, readLiterals(schema, definition, problems));
  }
  const measured = measureOperations(document, fragments, limits);
  throwIfAny(problems);
  const inJson = [...usagesIn.values()].flat().filter(({ isInJson }) => isInJson);
  validateDocument(schema, document, schemaRules(new Set(inJson.map(({ node }) => node))));

  const operations = measured.map(({ node, definitions, switches, fieldNames, size, aliases }) => {
    const usages = [...definitions].flatMap((definition) => usagesIn.get(definition) ?? []);
    const byVariable = groupBy(usages, (usage) => usage.node.name.value);
    const variables = (node.variableDefinitions ?? []).map((variable) => variableOf(schema, variable, byVariable));
    return {
      document,
      node,
      fragments,
      variables,
      switches: [...switches],
      size,
      aliases,
      mayCarrySecret: mayCarrySecret(node, fieldNames),
      runs: 0,
    };
  });
  const selections = sum(operations.map(({ size, switches }) => size * (switches.length ? PLANS_PER_OPERATION : 1)));
  return { operations, bytes: 4 * text.length + tokens * BYTES_PER_TOKEN + selections * BYTES_PER_SELECTION };
}

function cacheOf(maxSize: number): LRUCache<string, Prepared> {
  return new LRUCache({ maxSize, sizeCalculation: ({ bytes }) => bytes });
}

/**
 * Turns query texts into checked operations, and remembers them. A text moves to the larger cache when it comes a
 * second time, so a stream of ever-new texts neither fills that cache nor pushes out the ones in use.
 */
export class Operations {
  private readonly seenOnce = cacheOf(NEW_BYTES);
  private readonly repeated = cacheOf(REPEATED_BYTES);

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
  ) {}

  allIn(text: string): Operation[] {
    const known = this.repeated.get(text);
    if (known) return known.operations;
    const seen = this.seenOnce.get(text);
    const prepared = seen ?? prepare(this.schema, text, this.limits);
    if (seen) this.seenOnce.delete(text);
    (seen || prepared.bytes > NEW_BYTES ? this.repeated : this.seenOnce).set(text, prepared);
    return prepared.operations;
  }

  find(text: string, name: string | undefined): Operation {
    const operations = this.allIn(text);
    if (name === undefined && operations.length > 1) {
      throw new TrellisError('BAD_USER_INPUT', 'The document has several operations. Name one in "operationName".');
    }
    const operation = name === undefined ? operations[0] : operations.find(({ node }) => node.name?.value === name);
    if (operation) return operation;
    throw new TrellisError('BAD_USER_INPUT', `The document has no operation named "${clip(name ?? '', 100)}".`);
  }
}
