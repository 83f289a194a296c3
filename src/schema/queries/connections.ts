import { capitalize } from '../../base/objects';
import type { Model } from '../../datamodel/model';
import { withArticle } from '../describe';
import { listOf, required, type DerivedTypes, type Resolver, type TypeRef } from '../nexus';

export const fromParent: Resolver = (parent, _args, _ctx, { fieldName }) => parent[fieldName];

export function connectionType(types: DerivedTypes, { name, typeName }: Model): TypeRef {
  const edge = types.object(`${name} Edge`, `${capitalize(withArticle(name))} with its place in a connection.`, () => ({
    cursor: {
      type: required('String'),
      description: 'Pass it as `after` or `before`, with the same order. It outlives the record.',
    },
    node: { type: required(typeName), description: 'The record.', resolve: fromParent },
  }));
  return types.object(`${name} Connection`, `A page of ${name} records, as Relay specifies.`, () => ({
    edges: { type: required(listOf(edge)), description: 'The records, each with its cursor.', resolve: fromParent },
    nodes: { type: required(listOf(typeName)), description: 'The records.', resolve: fromParent },
    pageInfo: { type: required(pageInfoType(types)), description: 'Where the page lies.', resolve: fromParent },
    totalCount: {
      type: required('Int'),
      description: 'How many records match, on all pages. Counted only if selected.',
    },
  }));
}

function pageInfoType(types: DerivedTypes): TypeRef {
  return types.object('Page Info', 'Where a page lies within its connection.', () => ({
    hasNextPage: {
      type: required('Boolean'),
      description: 'Whether more follows. With `last`: whether `before` was given.',
    },
    hasPreviousPage: {
      type: required('Boolean'),
      description: 'Whether more comes before. With `first`: whether `after` was given.',
    },
    startCursor: { type: 'String', description: 'The cursor of the first record, if there is one.' },
    endCursor: { type: 'String', description: 'The cursor of the last record, if there is one.' },
  }));
}
