import { lexicographicSortSchema, printSchema, type GraphQLSchema } from 'graphql';

/** Sorted by name, so that a change to the schema is a small change to the text. */
export function printSdl(schema: GraphQLSchema): string {
  return `${printSchema(lexicographicSortSchema(schema))}\n`;
}
