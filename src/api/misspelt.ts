// TypeScript reports an unknown property only in an object that is written where its type is declared. A rule returns
// its `where` from a function with no declared type, so its names are compared with Prisma's here.

type Leaf = Date | Uint8Array | { toFixed(): string } | ((...args: never[]) => unknown);

/** The object types among those that Prisma accepts at one place. */
type Shapes<Expected> = Expected extends readonly (infer Item)[]
  ? Shapes<Item>
  : Expected extends Leaf
    ? never
    : Expected extends object
      ? Expected
      : never;

type KeysOf<Shape> = Shape extends unknown ? keyof Shape : never;
type ValueAt<Shape, Key> = Shape extends unknown ? (Key extends keyof Shape ? Shape[Key] : never) : never;

/** A declared filter type refers to itself, so the search has to stop somewhere. */
type MaxDepth = 12;

/** The names in `Given`, at any depth, that `Expected` does not have. */
export type Misspelt<Given, Expected, Path extends unknown[] = []> = 0 extends 1 & Given
  ? never
  : Path['length'] extends MaxDepth
    ? never
    : Given extends readonly (infer Item)[]
      ? Misspelt<Item, Expected, [...Path, 0]>
      : Given extends Leaf
        ? never
        : Given extends object
          ? MisspeltIn<Given, Shapes<Expected>, Path>
          : never;

/** An object that has all three of AND, OR and NOT is taken for a declared `Where`, which has been checked already. */
type MisspeltIn<Given, Shape, Path extends unknown[]> = 'AND' | 'OR' | 'NOT' extends keyof Given
  ? never
  : {
      [Key in keyof Given]-?: Key extends KeysOf<Shape> ? Misspelt<Given[Key], ValueAt<Shape, Key>, [...Path, 0]> : Key;
    }[keyof Given];

/** What the functions in a set of rules return, also those under `fields`. */
export type Returned<Rules> = Rules extends (...args: never[]) => infer Result
  ? Result
  : Rules extends object
    ? { [Key in keyof Rules]-?: Returned<Rules[Key]> }[keyof Rules]
    : never;

/** Adds nothing to a type when there is no such name, and else a demand that shows the name in the compiler's error. */
export type Refusing<Name> = [Name] extends [never] ? unknown : { 'There is no such field:': Name };
