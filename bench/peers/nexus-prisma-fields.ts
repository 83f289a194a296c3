import { createRequire, Module } from 'node:module';
import type { core } from 'nexus';
import datamodel from '../generated/datamodel.json';

type Field = core.NexusOutputFieldConfig<string, string> & { name: string };

const load = createRequire(import.meta.url);

// nexus-prisma requires a private file that Prisma 7 dropped. What it took from that file is no longer needed.
const missing = load.resolve('nexus-prisma/dist-cjs/lib/prisma-utils/externalToInternalDMMF');
load.cache[missing] = Object.assign(new Module(missing), { loaded: true, exports: {} });

const { ModuleGenerators } = load('nexus-prisma/dist-cjs/generator/ModuleGenerators/index');
const { Settings } = load('nexus-prisma/dist-cjs/generator/Settings/index');

// This check of the context would run in every relation resolver.
Settings.Runtime.changeSettings({ checks: { PrismaClientOnContext: { enabled: false } } });

// The call that nexus-prisma's generated module makes, given the datamodel that Prisma 7's client no longer carries.
const models: Record<string, Record<string, Field>> = ModuleGenerators.JS.createNexusTypeDefConfigurations(
  { datamodel },
  { gentime: Settings.Gentime.settings.data, runtime: Settings.Runtime.settings },
);

/** Adds fields just as nexus-prisma defines them, with its own resolvers for relations. */
export function project(t: core.ObjectDefinitionBlock<string>, names: string[]): void {
  for (const name of names) {
    const field = models[t.typeName]?.[name];
    if (!field) throw new Error(`The Prisma schema has no ${t.typeName}.${name}.`);
    t.field(field);
  }
}
