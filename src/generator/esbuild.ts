import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure } from 'esbuild';

/** A project is compiled to CommonJS, which has no `import.meta`. */
export function importMetaOf(file: string): Record<string, string> {
  const values = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) };
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [`import.meta.${name}`, JSON.stringify(value)]),
  );
}

/** The compiler's complaints, each with its file, its line and the mend. Undefined for any other error. */
export function describeBuildFailure(error: unknown): string | undefined {
  const { errors } = Object(error) as Partial<BuildFailure>;
  if (!Array.isArray(errors)) return undefined;
  const lines = errors.map(({ location, text }) => {
    const mend = text.startsWith('Could not resolve') ? 'Check the path, or install the package.' : 'Mend this line:';
    if (!location) return text;
    return `${location.file}:${location.line}: ${text}. ${mend}\n  ${location.lineText.trim()}`;
  });
  return lines.join('\n');
}
