import { accounts, defineConfig } from 'trellis';
import { loadDemoData } from './src/app/demo';
import * as features from './src/app/features';
import * as models from './src/app/models';

export default defineConfig({
  models: { models, features },
  viewer: accounts(),
  isAdmin: (viewer) => viewer.role === 'ADMIN',
  demo: loadDemoData,
});
