import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/seed.ts',
    testTimeout: 120_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    // No test may reach a developer's own warehouse, or depend on their token.
    env: { DATABASE_URL: '', F1DW_TOKEN: '', F1TV_TOKEN: '' },
  },
});
