import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { messageOf, OperatorError } from '../base/operator-error';
import { PACKAGE_ROOT } from '../base/package';
import type { DatamodelDescription } from '../datamodel/description';
import { compile } from './compile';
import { importPath, writeFile } from './files';
import { importExtensionOf } from './paths';
import type * as PrismaGenerator from './prisma';
import { readPrismaSchema, type PrismaSchema } from './prisma-schema';
import { buildFile, type ProjectPaths } from './record';

/** Whether one of the project's own Prisma generators writes where Trellis would, or above it. */
export function isTakenByGenerator(generated: string, { generatorOutputs }: PrismaSchema): boolean {
  return generatorOutputs.some((output) =>
    ['trellis', 'nexus-prisma'].some((name) => !relative(output, join(generated, name)).startsWith('..')),
  );
}

/** Enough of the outputs to tell that they are there and untouched. */
export function clientFiles({ root, generated }: ProjectPaths): string[] {
  const sources = ['trellis/project.ts', 'trellis/prisma/client.ts', 'nexus-prisma/index.js'];
  return [buildFile(root, 'client.cjs'), ...sources.map((file) => join(generated, file))];
}

function projectTypes({ root, generated }: ProjectPaths, extension: string): string {
  return `// Written by "trellis generate". It gives Trellis's types the project's schema and viewer.
import type config from '${importPath(join(generated, 'trellis'), join(root, 'trellis.config'))}${extension}';
import type {} from '../nexus-types${extension}';
import type { Prisma, PrismaClient } from './prisma/client${extension}';

declare global {
  interface TrellisGen {
    client: PrismaClient;
    models: Prisma.TypeMap['model'];
    config: typeof config;
  }
}
`;
}

/** Makes all that follows from the Prisma schema alone: the client, the datamodel and the nexus-prisma definitions. */
export async function generateClient(paths: ProjectPaths): Promise<DatamodelDescription> {
  const { root, generated } = paths;
  const schema = readPrismaSchema(paths.schema);
  if (isTakenByGenerator(generated, schema)) {
    throw new OperatorError(
      `trellis.config.ts: a generator in the Prisma schema writes to ${relative(root, generated)}. ` +
        'Give Trellis another folder, as in generated: "trellis-generated".',
    );
  }
  const importExtension = importExtensionOf(root);
  const { generateFromPrisma } = createRequire(__filename)(
    join(PACKAGE_ROOT, 'dist', 'prisma-generator.js'),
  ) as typeof PrismaGenerator;
  const datamodel = await generateFromPrisma({ schema, output: generated, importExtension }).catch((error: unknown) => {
    throw new OperatorError(`Prisma cannot read the schema. Mend it as Prisma says:\n${messageOf(error)}`);
  });

  writeFile(join(generated, 'trellis', 'project.ts'), projectTypes(paths, importExtension));
  for (const folder of [join(generated, 'trellis'), join(generated, 'nexus-prisma'), buildFile(root)]) {
    writeFile(join(folder, '.gitignore'), '*\n');
  }
  const contents = `export { PrismaClient } from './trellis/prisma/client';
    export const datamodel = JSON.parse(${JSON.stringify(JSON.stringify(datamodel))});`;
  await compile(root, { stdin: { contents, resolveDir: generated } }, buildFile(root, 'client.cjs'));
  return datamodel;
}
