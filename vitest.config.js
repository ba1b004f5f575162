import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/seed.ts',
    // Files share their process, so that the code is loaded and compiled once.
    isolate: false,
    // These only end a test that hangs.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // One more than a small machine has cores: some tests mostly wait, for a server or a rate limit.
    maxWorkers: 3,
    reporters: ['default', './test/support/skip-reporter.js'],
    // No test may reach a developer's own warehouse, or depend on their token.
    env: { DATABASE_URL: '', F1DW_TOKEN: '', F1TV_TOKEN: '' },
  },
});
