import { createRequire } from 'node:module';

// By the package's own name, which resolves alike from the source and from dist/.
export const { version: VERSION } = createRequire(import.meta.url)('f1-warehouse/package.json') as {
  version: string;
};
