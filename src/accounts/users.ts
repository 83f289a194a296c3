import { z } from 'zod';
import type { Fields } from '../base/objects';
import { ProjectError } from '../base/operator-error';
import type { Catalog, Column, Model } from '../datamodel/model';

/** api/viewers.ts documents these. */
export interface AccountsSourceOptions {
  model?: string;
  email?: string;
  name?: string;
  claims?: readonly string[];
  admin?: Fields;
}

/** The project's own user model, as accounts see it. */
export interface Users {
  model: Model;
  id: Column;
  email: Column;
  name?: Column;
  /** The columns that a viewer has beside its id. */
  claims: Column[];
  /** The values that `create-admin` gives a user. */
  admin?: Fields;
}

export const emailAddress = z
  .string()
  .trim()
  .toLowerCase()
  .max(254, 'At most 254 characters.')
  .regex(/^[^\s@]+@[^\s@]+$/, 'Expected an email address, such as "kim@example.com".');

function refuse(cause: string): never {
  throw new ProjectError(`accounts() ${cause}`, /\baccounts\(/);
}

export function findUsers(catalog: Catalog, options: AccountsSourceOptions): Users {
  const { model: modelName = 'User', email = 'email' } = options;
  const model = catalog.get(modelName);
  if (!model?.isExposed) refuse(`needs a model file for ${modelName}. Add one, or name your user model as \`model\`.`);
  const column = (name: string, option: string): Column =>
    model.columns.get(name) ?? refuse(`finds no column ${model.name}.${name}. Name the right one as \`${option}\`.`);

  const address = column(email, 'email');
  if (!model.uniqueKeys.some(({ columns }) => columns.length === 1 && columns[0] === address)) {
    refuse(`needs ${model.name}.${email} to be unique. Mark it @unique in the Prisma schema.`);
  }
  const role = model.columns.get('role');
  return {
    model,
    id: model.id ?? refuse(`needs ${model.name} to have an @id of one column.`),
    email: address,
    name: options.name === undefined ? model.columns.get('name') : column(options.name, 'name'),
    claims: options.claims?.map((name) => column(name, 'claims')) ?? (role ? [role] : []),
    admin: options.admin ?? (role && { role: 'ADMIN' }),
  };
}
