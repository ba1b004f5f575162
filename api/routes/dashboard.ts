import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import staticFiles from '@fastify/static';
import type { FastifyInstance } from 'fastify';

export const PACKAGE_ROOT = dirname(
  createRequire(import.meta.url).resolve('f1-warehouse/package.json'),
);

/** Nothing from any other host, and no script but our own. The charts set styles inline. */
const CONTENT_POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

/**
 * Serves the built dashboard. Its files hold no data and need no token; the page asks the user for
 * one.
 */
export async function addDashboard(app: FastifyInstance): Promise<void> {
  await app.register(staticFiles, {
    root: join(PACKAGE_ROOT, 'dist', 'web'),
    wildcard: false,
    setHeaders: (response) => void response.setHeader('content-security-policy', CONTENT_POLICY),
  });
}
