declare module '@prisma/client/runtime/query_compiler_fast_bg.postgresql.js' {
  export class QueryCompiler {
    /** Turns a request, as JSON with placeholders for its values, into a plan. */
    compile: (this: QueryCompiler, request: string) => object;
  }
}
