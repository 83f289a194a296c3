import { createRequire, Module } from 'node:module';
import type { DMMF } from '@prisma/generator-helper';
import { core } from 'nexus';

type NexusType = Parameters<typeof core.unwrapNexusDef>[0];
type Definitions = Record<string, Record<string, unknown>>;

interface NexusPrismaInternals {
  ModuleGenerators: {
    TS: { createModule(dmmf: DMMF.Document, settings: unknown): { content: string } };
    JS: { createNexusTypeDefConfigurations(dmmf: DMMF.Document, settings: unknown): Definitions };
  };
  Settings: { Gentime: { settings: { data: unknown } }; Runtime: { settings: unknown } };
}

/**
 * Runs nexus-prisma's generator and writes its field definitions out as plain code, so that nothing of it is needed
 * at run time. Its relation resolvers are left out: they ignore arguments and always refetch.
 */
export function nexusPrismaModule(dmmf: DMMF.Document): { code: string; declarations: string } {
  const { ModuleGenerators, Settings } = loadNexusPrisma();
  const definitions = ModuleGenerators.JS.createNexusTypeDefConfigurations(dmmf, {
    gentime: Settings.Gentime.settings.data,
    runtime: Settings.Runtime.settings,
  });
  const exported = Object.entries(definitions).map(([name, value]) => `exports.${name} = ${print(value)};`);
  const declarations = ModuleGenerators.TS.createModule(dmmf, Settings.Gentime.settings).content;
  return {
    code: ["const { list, nonNull, nullable } = require('nexus');", ...exported, ''].join('\n'),
    declarations: declarations
      .replace(/^.*(from 'nexus-prisma|export const \$settings).*$/gm, '')
      .replaceAll("'Json'", "'JSON'"),
  };
}

/** nexus-prisma requires a private file that Prisma 7 dropped. What it took from that file is no longer needed. */
function loadNexusPrisma(): NexusPrismaInternals {
  const load = createRequire(__filename);
  const path = load.resolve('nexus-prisma/dist-cjs/lib/prisma-utils/externalToInternalDMMF');
  const standIn = new Module(path);
  standIn.exports = { externalToInternalDmmf: (dmmf: unknown): unknown => dmmf };
  standIn.loaded = true;
  load.cache[path] = standIn;
  return {
    ...(load('nexus-prisma/dist-cjs/generator/ModuleGenerators/index') as NexusPrismaInternals),
    ...(load('nexus-prisma/dist-cjs/generator/Settings/index') as object),
  };
}

function print(value: unknown): string {
  if (core.isNexusWrappingType(value)) return printType(value);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([key, item]) => key !== 'resolve' && item !== undefined);
  return `{ ${entries.map(([key, item]) => `${key}: ${print(item)}`).join(', ')} }`;
}

function printType(type: NexusType): string {
  const wrappers = { List: 'list', NonNull: 'nonNull', Null: 'nullable' };
  const { namedType, wrapping } = core.unwrapNexusDef(type);
  const name = namedType === 'Json' ? 'JSON' : namedType;
  return wrapping.reduce((inner, kind) => `${wrappers[kind]}(${inner})`, JSON.stringify(name));
}
