import { accounts, defineConfig } from 'trellis';
import * as models from './src/models';

export default defineConfig({
  models,
  viewer: accounts(),
  isAdmin: (viewer) => viewer.role === 'ADMIN',
});
