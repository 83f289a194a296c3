import type { GraphQLResolveInfo } from 'graphql';
import { mutationField, nonNull, objectType, queryField, stringArg, type core } from 'nexus';
import { modelNamed } from '../datamodel/model';
import { withLimits } from '../datamodel/validation';
import { userName } from '../app/models/user';
import type { DataContext } from '../planner/data-context';
import type { Selected } from '../planner/planned-db';
import { nodesAt } from '../planner/subfields';
import { newPassword } from './passwords';

export interface AuthPayload {
  token: string;
  user: Selected<'User'>;
}

const email = nonNull(stringArg({ description: 'The address. Case and surrounding spaces do not matter.' }));
const NEW_PASSWORD = withLimits('The new password.', newPassword);

function readViewer(
  ctx: DataContext,
  info: GraphQLResolveInfo,
  inside?: [string, string],
): Promise<Selected<'User'> | null> {
  return ctx.planned(info, inside).user.findUnique({ where: { id: ctx.requireViewer().id } });
}

/** The request came without this token, so the user is read with the rights that it has just gained. */
async function payload(token: string, ctx: core.GetGen<'context'>, info: GraphQLResolveInfo): Promise<AuthPayload> {
  const user = await readViewer(await ctx.withToken(token), info, ['AuthPayload', 'user']);
  return { token, user: user as Selected<'User'> };
}

export const AuthPayloadType = objectType({
  name: 'AuthPayload',
  sourceType: "import('../src/accounts/fields').AuthPayload",
  description: 'A signed-in user, and their token.',
  definition(t) {
    t.nonNull.string('token', { description: 'Send it as `Authorization: Bearer <token>`.' });
    t.nonNull.field('user', { type: 'User', description: 'The user.', resolve: ({ user }) => user });
  },
});

export const mutations = mutationField((t) => {
  t.field('signUp', {
    type: 'AuthPayload',
    description: 'Creates an account, and signs in.',
    isDataMutation: false,
    args: {
      email,
      password: nonNull(stringArg({ description: NEW_PASSWORD })),
      name: stringArg({ description: withLimits('The name shown to others.', userName) }),
    },
    async resolve(_, args, ctx, info) {
      // A bad argument in the selection is refused before there is an account.
      const nodes = nodesAt(info, 'AuthPayload', info.fieldNodes, ['user']);
      ctx.planner.rowsOf(modelNamed(ctx.catalog, 'User'), info, { nodes });
      return payload(await ctx.accounts.signUp(args), ctx, info);
    },
  });
  t.field('signIn', {
    type: 'AuthPayload',
    description: 'Returns a new token. A wrong password and an unknown address get the same error.',
    isDataMutation: false,
    args: { email, password: nonNull(stringArg({ description: 'The password.' })) },
    resolve: async (_, args, ctx, info) => payload(await ctx.accounts.signIn(args.email, args.password), ctx, info),
  });
  t.boolean('signOut', {
    description: 'Revokes the token of this request. Returns true.',
    isDataMutation: false,
    resolve: (_, __, ctx) => ctx.accounts.signOut().then(() => true),
  });
  t.boolean('changePassword', {
    description: 'Changes your password, and revokes all your tokens but this one. Returns true.',
    isDataMutation: false,
    args: {
      current: nonNull(stringArg({ description: 'The password that you have now.' })),
      next: nonNull(stringArg({ description: NEW_PASSWORD })),
    },
    resolve: (_, { current, next }, ctx) => ctx.accounts.changePassword(current, next).then(() => true),
  });
});

export const queries = queryField((t) => {
  t.field('me', {
    type: 'User',
    description: 'You, or null without a token.',
    resolve: (_, __, ctx, info) => ctx.viewer && readViewer(ctx, info),
  });
  t.nonNull.boolean('emailExists', {
    description: 'Whether an account has this address. It counts against the limit on sign-in attempts.',
    args: { email },
    resolve: (_, args, ctx) => ctx.accounts.emailExists(args.email),
  });
});
