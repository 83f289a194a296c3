export * as Note from './note';
export * as User from './user';
