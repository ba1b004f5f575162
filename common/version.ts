import { createRequire } from 'node:module';

// The package's own name resolves alike from the source and from dist/, unlike a relative path.
export const { version: VERSION } = createRequire(import.meta.url)('f1-warehouse/package.json') as {
  version: string;
};
