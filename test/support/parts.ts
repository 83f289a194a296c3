import type { ModelDefinition } from '../../src/datamodel/definition';
import { PARTS } from './application';

/** Adds Nexus types and fields to the schema of the servers that this test file starts. */
export function addToSchema(...types: unknown[]) {
  PARTS.types = [PARTS.types, types];
}

/** Changes a model file's declarations, for the servers that this test file starts. */
export function changeModel(name: string, change: (definition: ModelDefinition) => Partial<ModelDefinition>) {
  PARTS.definitions = PARTS.definitions.map((each) => (each.name === name ? { ...each, ...change(each) } : each));
}
