import { nonNull, objectType, stringArg, type core } from 'nexus';

const MetaEntry = objectType({
  name: 'MetaEntry',
  description: 'One key of a `meta` object, with its value.',
  definition(t) {
    t.nonNull.string('key', { description: 'The key.' });
    t.field('value', { type: 'JSON', description: 'Its value.' });
  },
});

function asMap(meta: unknown): Record<string, unknown> {
  return typeof meta === 'object' && !Array.isArray(meta) ? { ...meta } : {};
}

/** Two typed views of a model's `meta` column. */
export function metaFields(block: core.ObjectDefinitionBlock<'Post'> | core.ObjectDefinitionBlock<'Job'>): void {
  const t = block as core.ObjectDefinitionBlock<'Post'>;
  t.nonNull.list.nonNull.field('metaEntries', {
    type: MetaEntry,
    description: '`meta` as a list, ordered by key. Empty unless `meta` is an object.',
    needs: ['meta'],
    resolve: ({ meta }) =>
      Object.entries(asMap(meta))
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([key, value]) => ({ key, value })),
  });
  t.field('metaValue', {
    type: 'JSON',
    description: 'The value under one key of `meta`, or null if there is none.',
    args: { key: nonNull(stringArg({ description: 'The key.' })) },
    needs: ['meta'],
    resolve: ({ meta }, { key }) => (Object.hasOwn(asMap(meta), key) ? asMap(meta)[key] : null),
  });
}
