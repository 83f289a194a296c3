declare module 'fs-native-extensions' {
  /** Takes an exclusive lock on an open file, or returns false if another descriptor holds one. */
  export function tryLock(fd: number): boolean;
  /** Takes the same lock, once whoever holds it has let go. */
  export function waitForLock(fd: number): Promise<void>;
}
