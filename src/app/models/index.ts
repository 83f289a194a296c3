/** Each file exports its `model`, and any Nexus types and fields of its own. */
export * as comment from './comment';
export * as job from './job';
export * as post from './post';
export * as selection from './selection';
export * as tag from './tag';
export * as user from './user';
