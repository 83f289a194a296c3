import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A layer imports only from the layers before it. */
const LAYERS = [
  'base',
  'settings',
  'db',
  'datamodel',
  'query',
  'rules',
  'writes',
  'client',
  'planner',
  'schema',
  'features',
  'accounts',
  'server',
  'generator',
  'cli',
];

const importDirection = LAYERS.map((layer, index) => {
  const later = LAYERS.slice(index + 1);
  const patterns = [];
  if (later.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${later.join('|')})(/|$)`,
      message: `${layer}/ may not import a later layer.`,
    });
  }
  if (layer !== 'server') patterns.push({ regex: '^apollo-server', message: 'Only server/ imports Apollo.' });
  return { files: [`src/${layer}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['**/generated/', '**/dist/', '**/node_modules/', '.data/'] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'prisma/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
    },
  },
  { files: ['bench/**/*.ts', '*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['test/**/*.ts'],
    extends: [tseslint.configs.recommended],
    languageOptions: { globals: globals.jest },
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  importDirection,
);
