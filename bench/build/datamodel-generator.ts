import { writeFile } from 'node:fs/promises';
import helper from '@prisma/generator-helper';

// nexus-prisma needs the whole datamodel, which Prisma 7 shows only to generators.
helper.generatorHandler({
  onManifest: () => ({ prettyName: 'the datamodel for nexus-prisma' }),
  onGenerate: ({ dmmf, generator }) =>
    writeFile(generator.output?.value ?? 'datamodel.json', JSON.stringify(dmmf.datamodel)),
});
