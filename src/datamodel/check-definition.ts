import { core } from 'nexus';
import { modelError, unknownOption } from '../base/operator-error';
import { OPERATION_NAMES, WRITE_ACTIONS, type ModelDefinition } from './definition';
import type { ModelDescription } from './description';
import { modelTypeName } from './names';

const OPTIONS = [
  ...['type', 'rules', 'validation', 'constraints', 'owner', 'fromViewer', 'anonymous', 'omit', 'ownsLinks'],
  ...['version', 'readOnly', 'events', 'hooks', 'live'],
];

/** Refuses a model file that names something which does not exist. Such a file is built without a type check. */
export function checkDefinition({ name, ...options }: ModelDefinition, { fields }: ModelDescription): void {
  const refuse = (message: string): never => {
    throw modelError(name, message);
  };
  const checkOptions = (subject: string, given: object, known: string[]): void => {
    const problem = unknownOption(given, known);
    if (problem) refuse(`${subject} ${problem}`);
  };
  const checkNames = (option: string, given: unknown = [], known: readonly string[]): void => {
    if (!Array.isArray(given)) refuse(`\`${option}\` of ${name} must be a list.`);
    const wrong = (given as string[]).find((item) => !known.includes(item));
    if (wrong !== undefined) refuse(`\`${option}\` of ${name} cannot have "${wrong}". Use ${known.join(', ')}.`);
  };

  const { type, rules } = options;
  checkOptions(`The model ${name}`, options, OPTIONS);
  if (!core.isNexusObjectTypeDef(type)) refuse(`${name} has no type. Give it type: objectType({ ... }).`);
  if (type.name !== modelTypeName(name)) {
    refuse(`The objectType of ${name} must be named ${modelTypeName(name)}. Write name: ${name}.$name.`);
  }
  for (const action of ['read', ...WRITE_ACTIONS] as const) {
    if (typeof rules?.[action] === 'function') continue;
    refuse(`${name} has no ${action} rule. Give it a function of the viewer, such as adminsOnly.`);
  }
  checkOptions(`\`rules\` of ${name}`, rules, ['read', ...WRITE_ACTIONS, 'fields']);
  for (const [field, given = {}] of Object.entries(rules.fields ?? {})) {
    checkOptions(`\`rules.fields.${field}\` of ${name}`, given, ['read', 'write']);
  }

  checkOptions(`\`hooks\` of ${name}`, options.hooks ?? {}, ['beforeWrite', 'afterWrite']);
  for (const [hook, given] of Object.entries(options.hooks ?? {})) {
    if (given !== undefined && typeof given !== 'function') refuse(`\`hooks.${hook}\` of ${name} must be a function.`);
  }

  const all = fields.map((field) => field.name);
  const columns = fields.filter(({ kind }) => kind !== 'object').map((field) => field.name);
  checkNames('rules.fields', Object.keys(rules.fields ?? {}), all);
  checkNames('validation', Object.keys(options.validation ?? {}), columns);
  checkNames('fromViewer', Object.keys(options.fromViewer ?? {}), columns);
  checkNames('events', Object.values(options.events ?? {}).flatMap(Object.keys), columns);
  checkNames('owner', options.owner && [options.owner], all);
  checkNames('version', options.version && [options.version], columns);
  checkNames('readOnly', options.readOnly, all);
  checkNames('ownsLinks', options.ownsLinks, all);
  checkNames('omit', options.omit, OPERATION_NAMES);
  checkNames('anonymous', options.anonymous, WRITE_ACTIONS);
}
