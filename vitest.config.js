import { fileURLToPath, pathToFileURL } from 'node:url';
import { defineConfig } from 'vitest/config';

const slashed = (url) => fileURLToPath(url).replaceAll('\\', '/');
const ROOT = slashed(new URL('.', import.meta.url));

/** Tests import the source, and run what was built of it. That is what users get, and Vitest's own way of linking modules is slower. */
const asBuilt = {
  name: 'as-built',
  enforce: 'pre',
  resolveId(id, importer) {
    if (!importer || !/^\.\.?\/.*\.ts$/.test(id)) return null;
    const path = slashed(new URL(id, pathToFileURL(importer))).slice(ROOT.length);
    return /^(test|web)\//.test(path) ? null : `${ROOT}dist/${path.replace(/ts$/, 'js')}`;
  },
};

/**
 * `npm test` needs nothing but Node. `npm run test:all`, which is the mode "all", adds the files named
 * *.full.test.ts, the slow tests, and those on MySQL, in a browser and on real data.
 */
export default defineConfig(({ mode }) => {
  const isFull = mode === 'all';
  return {
    plugins: [asBuilt],
    test: {
      include: ['test/**/*.test.ts'],
      exclude: isFull ? [] : ['**/*.full.test.ts'],
      provide: { isFull },
      globalSetup: 'test/support/global-setup.ts',
      setupFiles: 'test/support/seed.ts',
      server: { deps: { external: [/\/dist\//] } },
      // Files share their process, so that the code is loaded and compiled once.
      isolate: false,
      // These only end a test that hangs.
      testTimeout: 600_000,
      hookTimeout: 600_000,
      // One more than a small machine has cores: some tests mostly wait, for a server or a rate limit.
      maxWorkers: 3,
      reporters: ['default', ['./test/support/skip-reporter.js', { isFull }]],
      // No test may reach a developer's own warehouse, or depend on their token.
      env: { DATABASE_URL: '', F1DW_TOKEN: '', F1TV_TOKEN: '' },
    },
  };
});
