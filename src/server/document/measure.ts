import {
  Kind,
  type DocumentNode,
  type ExecutableDefinitionNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type OperationDefinitionNode,
  type SelectionSetNode,
  type ValueNode,
} from 'graphql';
import { TrellisError } from '../../base/errors';
import { checkLimit, type Limits } from '../../base/limits';
import { sum } from '../../base/lists';

/** The standard introspection query is 15 deep, and must pass whatever the limit on depth. */
const INTROSPECTION_DEPTH = 20;
/** Introspection loads no rows, so it is bounded by an estimate of its answer, from the lengths of these lists. */
const INTROSPECTION_LISTS = new Map(
  Object.entries({ types: 100, fields: 30, inputFields: 30, interfaces: 30, possibleTypes: 30 }),
);
/** About twice the estimate for the standard query. */
const INTROSPECTION_FIELDS = 1_000_000;

export type Fragments = Record<string, FragmentDefinitionNode>;

export interface Measures {
  node: OperationDefinitionNode;
  /** The operation and the fragments that it reaches. */
  definitions: Set<ExecutableDefinitionNode>;
  /** Selections and argument values, with every fragment written out. */
  size: number;
  aliases: number;
  /** The variables that `@skip` and `@include` read. */
  switches: Set<string>;
  fieldNames: Set<string>;
}

function sizeOfValue(value: ValueNode): number {
  if (value.kind === Kind.LIST) return 1 + sum(value.values.map(sizeOfValue));
  return value.kind === Kind.OBJECT ? 1 + sum(value.fields.map((field) => sizeOfValue(field.value))) : 1;
}

/**
 * Walks each operation with its fragments written out, and stops at the first limit that it passes. Each step counts
 * as a token, so a few fragments that multiply each other cost no more than a long document. The document must be
 * free of unknown fragments and of cycles.
 */
export function measureOperations(document: DocumentNode, fragments: Fragments, limits: Limits): Measures[] {
  let documentSize = 0;

  function measure(node: OperationDefinitionNode): Measures {
    const measures: Measures = {
      node,
      definitions: new Set([node]),
      size: 0,
      aliases: 0,
      switches: new Set(),
      fieldNames: new Set(),
    };
    let rootFields = 0;
    let introspectionFields = 0;

    function count(size: number): void {
      measures.size += size;
      checkLimit('tokens', (documentSize += size), limits);
    }

    /** `copies` is how often introspection would repeat the field, and 0 outside introspection. */
    function visitField(field: FieldNode, depth: number, copies: number): void {
      const name = field.name.value;
      measures.fieldNames.add(name);
      if (name === '__schema' || name === '__type') copies = 1;
      if (depth === 1) checkLimit('rootFields', ++rootFields, limits);
      if (field.alias) checkLimit('aliases', ++measures.aliases, limits);
      if (copies === 0 || depth > INTROSPECTION_DEPTH) checkLimit('depth', depth, limits);
      if ((introspectionFields += copies) > INTROSPECTION_FIELDS) {
        throw new TrellisError('LIMIT_EXCEEDED', 'This introspection repeats too much. Use the standard query.');
      }
      for (const { value } of field.arguments ?? []) count(sizeOfValue(value));
      if (field.selectionSet) visit(field.selectionSet, depth + 1, copies * (INTROSPECTION_LISTS.get(name) ?? 1));
    }

    function visit({ selections }: SelectionSetNode, depth: number, copies: number): void {
      for (const selection of selections) {
        count(1);
        for (const { value } of selection.directives?.flatMap((directive) => directive.arguments ?? []) ?? []) {
          if (value.kind === Kind.VARIABLE) measures.switches.add(value.name.value);
        }
        if (selection.kind === Kind.FIELD) {
          visitField(selection, depth, copies);
        } else if (selection.kind === Kind.INLINE_FRAGMENT) {
          visit(selection.selectionSet, depth, copies);
        } else {
          const fragment = fragments[selection.name.value] as FragmentDefinitionNode;
          measures.definitions.add(fragment);
          visit(fragment.selectionSet, depth, copies);
        }
      }
    }

    visit(node.selectionSet, 1, 0);
    return measures;
  }

  return document.definitions.filter((definition) => definition.kind === Kind.OPERATION_DEFINITION).map(measure);
}
