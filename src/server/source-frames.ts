import { readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, resolve } from 'node:path';

const BUILT_PLACE = /(?<=^at (?:async )?|\()((?:\/|[A-Z]:\\).*[\\/]\.trellis[\\/]config\.cjs):(\d+):(\d+)/;

const maps = new Map<string, SourceMap | undefined>();

function readMap(built: string): SourceMap | undefined {
  try {
    return new SourceMap(JSON.parse(readFileSync(`${built}.map`, 'utf8')) as SourceMapPayload);
  } catch {
    return undefined;
  }
}

/**
 * A project runs as one compiled file. This points a line of a stack at the source file instead. Node's own support
 * for source maps would load those of every package at the start, and slow down every error.
 */
export function inSourceFile(frame: string): string {
  return frame.replace(BUILT_PLACE, (place, built: string, line: string, column: string) => {
    if (!maps.has(built)) maps.set(built, readMap(built));
    const entry = maps.get(built)?.findEntry(Number(line) - 1, Number(column) - 1);
    if (!entry || !('originalSource' in entry)) return place;
    return `${resolve(dirname(built), entry.originalSource)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  });
}
