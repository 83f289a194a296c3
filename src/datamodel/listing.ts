import { core } from 'nexus';
import { modelError } from '../base/operator-error';
import type { Column, Model, Relation } from './model';

const LONGEST_NAME = 63;

/** The columns and relations that a model file lists in its objectType. Nothing else reaches the schema. */
export interface Listing {
  columns: Column[];
  relations: Relation[];
}

export function listingOf({ columns, relations }: Model): Listing {
  return {
    columns: [...columns.values()].filter(({ isListed }) => isListed),
    relations: [...relations.values()].filter(({ isListed }) => isListed),
  };
}

/** The names of all the fields in the model's objectType, computed ones too. */
export function listedNames({ name, typeName, definition }: Model): Set<string> {
  const names = new Set<string>();
  const ignore = (): void => undefined;
  const block = new core.ObjectDefinitionBlock({
    typeName,
    addField: (field) => names.add(field.name),
    addInterfaces: ignore,
    addModification: ignore,
    addDynamicOutputMembers: ignore,
    warn: ignore,
  });
  const addField = block.field.bind(block) as (...args: unknown[]) => void;
  block.field = (...args: unknown[]): void => {
    if (args[0] !== undefined) return addField(...args);
    const cause = `The type of ${typeName} lists a field that Prisma Client does not have.`;
    throw modelError(
      name,
      `${cause} Mend its name. One with @ignore or an Unsupported type cannot be served: select it as text in a view.`,
    );
  };
  // A Nexus plugin may add methods to `t`, as in `t.connectionField`. They are not there yet, and add no column.
  definition.type.value.definition(
    new Proxy(block, { get: (own, key): unknown => (key in own ? Reflect.get(own, key) : ignore) }),
  );
  return names;
}

export function markListed(model: Model): void {
  const names = listedNames(model);
  const refuse = (message: string): never => {
    throw modelError(model.name, message);
  };
  for (const name of names) {
    const field = model.columns.get(name) ?? model.relations.get(name);
    if (!field) continue;
    field.isListed = true;
    if ('target' in field && !field.target.isExposed) {
      const cause = `${field.target.name} has no access rules, and the type of ${model.name} lists ${name}.`;
      refuse(`${cause} Give ${field.target.name} a model file, or take that field out.`);
    }
    // PostgreSQL cuts a longer name short, so values would be written under a name that no column has.
    if ('dbName' in field && Buffer.byteLength(field.dbName) > LONGEST_NAME) {
      refuse(
        `The column of ${model.name}.${name} has a name of over ${LONGEST_NAME} bytes. Give the name that PostgreSQL kept with @map.`,
      );
    }
    if (['AND', 'OR', 'NOT'].includes(name)) {
      refuse(`${model.name}.${name} has the name of a filter's operator. Rename it, and keep its column with @map.`);
    }
  }
}
