import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { generatorHandler, type GeneratorOptions } from '@prisma/generator-helper';
import { describeDatamodel, withoutInternalModels } from './datamodel';
import { nexusPrismaModule } from './nexus-prisma';

function write(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Prisma 7 prunes the datamodel that its client carries, so only a generator sees the whole of it. */
generatorHandler({
  onManifest: () => ({ prettyName: 'Trellis datamodel and nexus-prisma fields' }),
  onGenerate: ({ dmmf, generator }: GeneratorOptions): Promise<void> => {
    const output = generator.output?.value ?? 'generated';
    const datamodel = withoutInternalModels(dmmf.datamodel);
    const { code, declarations } = nexusPrismaModule({ ...dmmf, datamodel });
    write(join(output, 'datamodel.json'), JSON.stringify(describeDatamodel(datamodel), null, 2));
    write(join(output, 'nexus-prisma', 'index.js'), code);
    write(join(output, 'nexus-prisma', 'index.d.ts'), declarations);
    return Promise.resolve();
  },
});
