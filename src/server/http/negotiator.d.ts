// @types/negotiator lacks the second parameter.
declare module 'negotiator' {
  export default class Negotiator {
    constructor(request: { headers: object });
    /** The available encoding that the client rates highest. Among equals, the earliest in `preferred`. */
    encoding<Name extends string>(available: readonly Name[], preferred: readonly Name[]): Name | undefined;
  }
}
