import type { FieldDescription, ModelDescription } from '../../datamodel/description';

const OWN_NAMES = ['model', 'objectType', 'adminsOnly', 'defineModel', 't'];

export function isLikelySecret({ name, type }: FieldDescription): boolean {
  return (
    /password|token|secret|hash|(api|private|access|signing|encryption)_?key/i.test(name) &&
    ['String', 'Bytes', 'Json'].includes(type)
  );
}

/** A model file that lists the fields, with likely secrets commented out, and lets nobody but admins in. */
export function modelFile({ name }: ModelDescription, fields: FieldDescription[], definitionsPath: string): string {
  const local = OWN_NAMES.includes(name) ? `${name}Fields` : name;
  const lines = fields.map((field) => `      ${isLikelySecret(field) ? '// ' : ''}t.field(${local}.${field.name});`);
  const created = fields.find((field) => /^created_?(at|on)$/i.test(field.name) && field.default);
  return `import { objectType } from 'nexus';
import { adminsOnly, defineModel } from 'trellis';
import { ${local === name ? name : `${name} as ${local}`} } from '${definitionsPath}';

export const model = defineModel('${name}', {
  type: objectType({
    name: ${local}.$name,
    description: ${local}.$description,
    definition(t) {
${lines.join('\n')}
    },
  }),
  rules: { read: adminsOnly, create: adminsOnly, update: adminsOnly, delete: adminsOnly },${created ? `\n  readOnly: ['${created.name}'],` : ''}
});
`;
}

/** `TeamMember` lives in team-member.ts. */
export function fileNameOf(model: string): string {
  return model
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}
