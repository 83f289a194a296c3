import lockfile from '../../package-lock.json';

const packages: Record<string, { hasInstallScript?: boolean; resolved?: string }> = lockfile.packages;

// Their install scripts download a native engine that Trellis never uses. npm 11 obeys `allowScripts` in package.json;
// npm 10 runs a script only if the lockfile marks it. After upgrading either package, delete the mark again.
test.each(['@prisma/engines', 'nexus-prisma'])('the lockfile does not mark the install script of %s', (name) => {
  expect(packages[`node_modules/${name}`]).not.toHaveProperty('hasInstallScript');
});

test('the lockfile names no registry, so it works with any mirror', () => {
  expect(Object.keys(packages).filter((path) => packages[path].resolved)).toEqual([]);
});
