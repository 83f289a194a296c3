import type { IncomingMessage } from 'node:http';
import { OperationTypeNode, type ExecutionResult } from 'graphql';
import { TrellisError } from '../../base/errors';
import type { Call } from '../call';
import type { Operation } from '../document/operations';
import type { GraphQLRequest } from '../request';
import { refusal } from './read';

export interface Admitted {
  operation: Operation;
  context: object;
  /** Set when the operation is to run compiled, and not on graphql-js. */
  runCompiled?: (isSentAsIs?: boolean) => Promise<ExecutionResult>;
}

/** One GraphQL request over HTTP. */
export class Exchange {
  /** False until the operation is known to give no secret. */
  mayCompress = false;
  private admitted?: Promise<Admitted>;

  constructor(
    readonly http: IncomingMessage,
    readonly call: Call,
    readonly request: GraphQLRequest,
  ) {}

  /** Does all that comes before execution, once, whichever path asks first. */
  admit(text: string): Promise<Admitted> {
    return (this.admitted ??= this.check(text));
  }

  private async check(text: string): Promise<Admitted> {
    const { call, http } = this;
    const { operationName, variables, markedVariables } = this.request;
    const operation = call.prepare(text, operationName, variables, markedVariables);
    this.mayCompress = !operation.mayCarrySecret;
    const type = operation.node.operation;
    if (type === OperationTypeNode.SUBSCRIPTION) {
      throw new TrellisError('BAD_USER_INPUT', 'Subscribe over a WebSocket to this address, with graphql-ws.');
    }
    if (type === OperationTypeNode.MUTATION && http.method === 'GET') throw refusal(405, 'Send a mutation with POST.');
    const context = await call.createContext();
    if (!call.shouldCompile(operation)) return { operation, context };
    return {
      operation,
      context,
      runCompiled: (isSentAsIs) => call.runCompiled(operation, variables, context, isSentAsIs),
    };
  }
}
