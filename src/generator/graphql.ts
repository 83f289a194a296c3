import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lexicographicSortSchema } from 'graphql';
import { core } from 'nexus';
import { PROJECT_ROOT } from '../db/project';
import { assemble } from '../server/assemble';
import { printSdl } from '../schema/sdl';

/** Writes the SDL and the Nexus types. Run as a script, by `npm run generate`. */
async function generate(): Promise<void> {
  const { schema, catalog } = assemble();
  const sorted = lexicographicSortSchema(schema) as core.NexusGraphQLSchema;
  const typesPath = join(PROJECT_ROOT, 'generated', 'nexus-types.ts');
  const rowTypes = [...catalog.keys()].map((name): [string, string] => [name, `prisma.${name}`]);
  const metadata = new core.TypegenMetadata({
    ...schema.extensions.nexus.config,
    outputs: { schema: null, typegen: null },
    contextType: { module: join(PROJECT_ROOT, 'src', 'server', 'context.ts'), export: 'Context' },
    sourceTypes: {
      modules: [
        {
          module: join(PROJECT_ROOT, 'generated', 'prisma', 'client.ts'),
          alias: 'prisma',
          onlyTypes: [...catalog.keys()],
        },
      ],
      mapping: Object.fromEntries(rowTypes),
    },
  });
  writeFileSync(typesPath, await metadata.generateTypesFile(sorted, typesPath));
  writeFileSync(join(PROJECT_ROOT, 'generated', 'schema.graphql'), printSdl(schema));
}

generate().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
