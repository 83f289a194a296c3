import {
  ExecutableDefinitionsRule,
  GraphQLError,
  KnownFragmentNamesRule,
  MaxIntrospectionDepthRule,
  NoFragmentCyclesRule,
  NoUnusedFragmentsRule,
  specifiedRules,
  UniqueFragmentNamesRule,
  validate,
  VariablesInAllowedPositionRule,
  type ASTNode,
  type DocumentNode,
  type GraphQLSchema,
  type ValidationContext,
  type ValidationRule,
} from 'graphql';
import { TrellisError } from '../../base/errors';
import { InvalidDocument } from '../errors';
import { KnownOperationTypesRule, UnconditionalSubscriptionRule } from './root-rules';

/**
 * What must hold before fragments can be followed and the other rules can run. These are cheap on any document within
 * the limit on tokens.
 */
export const STRUCTURE_RULES: readonly ValidationRule[] = [
  ExecutableDefinitionsRule,
  UniqueFragmentNamesRule,
  KnownFragmentNamesRule,
  NoFragmentCyclesRule,
  NoUnusedFragmentsRule,
  KnownOperationTypesRule,
  UnconditionalSubscriptionRule,
];

/** graphql-js takes a variable of any type in `meta: { at: $when }`, but in `meta: [$when]` only one of type JSON. */
function allowedPositionsRule(inJson: ReadonlySet<ASTNode>): ValidationRule {
  return (context) => {
    const lenient = Object.create(context) as ValidationContext;
    lenient.getRecursiveVariableUsages = (operation) =>
      context.getRecursiveVariableUsages(operation).filter(({ node }) => !inJson.has(node));
    return VariablesInAllowedPositionRule(lenient);
  };
}

/**
 * The rest of the specification. `measureOperations` bounds introspection. `inJson` holds the variables that stand
 * inside `JSON` literals.
 */
export function schemaRules(inJson: ReadonlySet<ASTNode>): ValidationRule[] {
  return specifiedRules
    .filter((rule) => !STRUCTURE_RULES.includes(rule) && rule !== MaxIntrospectionDepthRule)
    .map((rule) => (rule === VariablesInAllowedPositionRule && inJson.size > 0 ? allowedPositionsRule(inJson) : rule));
}

/** A misplaced literal may be a password, and its location shows it well enough. */
function withoutValue(error: GraphQLError): GraphQLError {
  const expected = /^(Expected value of type "[^"]+"), found (?!null\.)/.exec(error.message)?.[1];
  return expected ? new GraphQLError(`${expected}.`, { nodes: error.nodes }) : error;
}

export function validateDocument(
  schema: GraphQLSchema,
  document: DocumentNode,
  rules: readonly ValidationRule[],
): void {
  const errors = validate(schema, document, rules);
  if (errors.length === 0) return;
  // graphql-js gives up, with an error that points nowhere, when comparing repeated fields takes too long.
  if (errors.every(({ nodes }) => nodes === undefined)) {
    throw new TrellisError('LIMIT_EXCEEDED', 'The document repeats the same fields or fragments too often.');
  }
  throw new InvalidDocument('GRAPHQL_VALIDATION_FAILED', errors.map(withoutValue));
}
