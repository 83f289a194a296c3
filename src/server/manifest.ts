import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { TrellisError } from '../base/errors';
import { messageOf, OperatorError } from '../base/operator-error';
import type { Operations } from './document/operations';
import type { GraphQLRequest } from './request';

/** Apollo's persisted query manifest, or the map from id to text that Relay and GraphQL Code Generator write. */
const FORMATS = z.union([
  z
    .object({ operations: z.array(z.object({ id: z.string(), body: z.string() })) })
    .transform(({ operations }) => operations.map(({ id, body }): [string, string] => [id, body])),
  z.record(z.string(), z.string()).transform((texts) => Object.entries(texts)),
]);

/** The only operations that may run. A request names one by its id or by its exact text. */
export class Manifest {
  private readonly texts: Set<string>;

  constructor(private readonly textsById: Map<string, string>) {
    this.texts = new Set(textsById.values());
  }

  /** The text to run for the request. */
  allow({ query, hash = '' }: GraphQLRequest): string {
    const text = query ?? this.textsById.get(hash);
    if (text !== undefined && this.texts.has(text)) return text;
    throw new TrellisError('FORBIDDEN', 'This server runs only the operations in its manifest.');
  }
}

/** Checks every operation, so that one which the schema has outgrown stops the start and not a user. */
export function readManifest(file: string, operations: Operations): Manifest {
  let step = 'cannot be read';
  try {
    const { data: entries } = FORMATS.safeParse(JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')));
    if (!entries) throw new Error('Expected {"<id>": "<query>"} or {"operations": [{"id": "...", "body": "..."}]}.');
    for (const [id, text] of entries) {
      step = `has an operation that cannot run, ${JSON.stringify(id)}`;
      operations.allIn(text);
    }
    return new Manifest(new Map(entries));
  } catch (error) {
    throw new OperatorError(`OPERATIONS_MANIFEST (${file}) ${step}: ${messageOf(error)}`);
  }
}
