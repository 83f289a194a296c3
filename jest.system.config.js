/** @type {import('jest').Config} */
module.exports = {
  ...require('./jest.config'),
  testMatch: ['**/*.system.test.ts'],
  testPathIgnorePatterns: [],
  testTimeout: 900_000,
  maxWorkers: 2,
};
