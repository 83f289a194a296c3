const { availableParallelism } = require('node:os');

/** @type {import('jest').Config} */
module.exports = {
  roots: ['<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  // These need PostgreSQL, PgBouncer or Chromium, or are slow. `npm run test:system` runs them.
  testPathIgnorePatterns: ['\\.system\\.test\\.ts$'],
  transform: { '(\\.ts|schema_engine_bg\\.js)$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  // Prisma's schema engine is published only as an ES module, which Jest cannot require.
  transformIgnorePatterns: ['/node_modules/(?!@prisma/schema-engine-wasm/)'],
  globalSetup: '<rootDir>/test/support/global-setup.ts',
  globalTeardown: '<rootDir>/test/support/global-teardown.ts',
  testTimeout: 60_000,
  // Each worker runs a PostgreSQL of its own, of some 400 MB.
  maxWorkers: Math.min(availableParallelism(), 4),
};
