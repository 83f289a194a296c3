import { core } from 'nexus';
import { modelError } from '../base/operator-error';
import type { Column, Model, Relation } from './model';

/** The columns and relations that a model file lists in its objectType. Nothing else reaches the schema. */
export interface Listing {
  columns: Column[];
  relations: Relation[];
}

const listings = new WeakMap<Model, Listing>();

export function listingOf(model: Model): Listing {
  let listing = listings.get(model);
  if (!listing) {
    const names = listedNames(model);
    listing = {
      columns: [...model.columns.values()].filter(({ name }) => names.has(name)),
      relations: [...model.relations.values()].filter(({ name }) => names.has(name)),
    };
    if (!names.has(model.id.name)) throw new Error(`The objectType of ${model.name} must list ${model.id.name}.`);
    const closed = listing.relations.find(({ target }) => !target.isExposed);
    if (closed) {
      const cause = `${closed.target.name} has no access rules, and the type of ${model.name} lists ${closed.name}.`;
      throw modelError(model.name, `${cause} Give ${closed.target.name} a model file, or take that field out.`);
    }
    listings.set(model, listing);
  }
  return listing;
}

function listedNames({ name, definition }: Model): Set<string> {
  const names = new Set<string>();
  const ignore = (): void => undefined;
  definition.type.value.definition(
    new core.ObjectDefinitionBlock({
      typeName: name,
      addField: (field) => names.add(field.name),
      addInterfaces: ignore,
      addModification: ignore,
      addDynamicOutputMembers: ignore,
      warn: ignore,
    }),
  );
  return names;
}

/** The listed fields that a caller may give when creating or updating a row. */
export function writableFields(model: Model, isCreate: boolean): Listing {
  const { columns, relations } = listingOf(model);
  const isOpen = ({ name }: Column | Relation): boolean => !model.definition.readOnly?.includes(name);
  const isKeptByDatabase = (column: Column): boolean =>
    column.isUpdatedAt ||
    column === model.version ||
    (column.name === 'createdAt' && column.hasDefault) ||
    (column === model.id && (column.hasDefault || !isCreate));
  return {
    columns: columns.filter((column) => isOpen(column) && !column.relation && !isKeptByDatabase(column)),
    relations: relations.filter(isOpen),
  };
}

/** Whether a new row must be given this field. */
export function isNeeded(field: Column | Relation): boolean {
  if ('target' in field) return field.foreignKey !== undefined && isNeeded(field.foreignKey);
  return (
    field.isRequired && !field.isList && !field.hasDefault && !field.isUpdatedAt && !field.model.fromViewer.has(field)
  );
}
