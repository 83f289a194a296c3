declare module 'fs-native-extensions' {
  /** Takes an exclusive lock on an open file, or returns false if another descriptor holds one. */
  export function tryLock(fd: number): boolean;
}
