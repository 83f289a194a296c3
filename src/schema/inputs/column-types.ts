import type { Column } from '../../datamodel/model';
import { byName, listOf, type DerivedTypes, type TypeRef } from '../nexus';
import { SCALARS, typeNameOf } from '../scalars';

/** The type of a column's value, or of an item if it is a list. */
export function itemType(types: DerivedTypes, column: Column): TypeRef {
  if (!column.enum) return column.type in SCALARS ? SCALARS[column.type as keyof typeof SCALARS] : typeNameOf(column);
  const { name, values, documentation } = column.enum;
  const members = byName(values, (member) => member.documentation ?? `The ${name} ${member.name}.`);
  return types.enum(name, documentation ?? `One of the values of ${name}.`, members);
}

export function valueType(types: DerivedTypes, column: Column): TypeRef {
  return column.isList ? listOf(itemType(types, column)) : itemType(types, column);
}
