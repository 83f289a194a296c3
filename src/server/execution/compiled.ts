import {
  getVariableValues,
  OperationTypeNode,
  type ExecutionResult,
  type GraphQLError,
  type GraphQLSchema,
} from 'graphql';
import type { Fields } from '../../base/objects';
import type { Operation } from '../document/operations';
import { rootSteps, type Step } from './plan';
import { Run } from './run';

async function oneAfterAnother(run: Run, steps: Step[]): Promise<Fields> {
  const data = Object.create(null) as Fields;
  for (const step of steps) Object.assign(data, await run.fields([step], undefined, undefined));
  return data;
}

/**
 * Gives the result that graphql-js's `execute` gives for a query or a mutation, from a plan that is kept with the
 * operation. graphql-jit would be the usual way, but it cannot compile a variable of a recursive input type, and it
 * turns a missing variable inside a filter into null.
 */
export async function executeCompiled(
  schema: GraphQLSchema,
  operation: Operation,
  variables: Fields,
  context: object,
  takesRawJson: boolean = false,
): Promise<ExecutionResult> {
  const { coerced, errors } = getVariableValues(schema, operation.node.variableDefinitions ?? [], variables);
  if (errors) return { errors };
  const scope = { schema, fragments: operation.fragments, variableValues: coerced };
  const run = new Run(operation, scope, context);
  let data: Fields | null;
  try {
    const steps = rootSteps(operation, scope);
    if (takesRawJson) run.takesRawJson = { isAlone: steps.length === 1 };
    const isMutation = operation.node.operation === OperationTypeNode.MUTATION;
    data = await (isMutation ? oneAfterAnother(run, steps) : run.fields(steps, undefined, undefined));
  } catch (error) {
    data = run.record(error as GraphQLError, undefined);
  }
  return run.errors.length > 0 ? { errors: run.errors, data } : { data };
}
