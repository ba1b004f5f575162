import cors from '@fastify/cors';
import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import Fastify, { type FastifyInstance } from 'fastify';
import { VERSION } from '../common/version.ts';
import type { Cubes } from '../cube/open.ts';
import { Answerer } from './answerer.ts';
import { guard } from './auth.ts';
import { cubeProtocolRoutes } from './cube-protocol/routes.ts';
import { sendError } from './errors.ts';
import { compareRoutes } from './routes/compare.ts';
import { cubeRoutes } from './routes/cubes.ts';
import { addDashboard } from './routes/dashboard.ts';
import { forecastRoutes } from './routes/forecast.ts';
import { kpiRoutes } from './routes/kpis.ts';
import { liveRoutes } from './routes/live.ts';
import { reportRoutes } from './routes/reports.ts';
import { reviewRoutes } from './routes/review.ts';
import { statusRoutes } from './routes/status.ts';
import { strategyRoutes } from './routes/strategy.ts';
import { titleRoutes } from './routes/title.ts';
import type { Routes } from './schemas.ts';
import { BODY_LIMIT_BYTES, type ServerSettings } from './settings.ts';

async function addOpenApi(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      info: { title: 'f1-warehouse', version: VERSION },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{ token: [] }],
    },
  });
  await app.register(swaggerUi, { routePrefix: '/docs' });
}

/** The server, not yet listening. Closing it leaves the cubes open. */
export async function createApp(
  cubes: Cubes,
  settings: ServerSettings = {},
): Promise<FastifyInstance> {
  const app = Fastify({
    bodyLimit: BODY_LIMIT_BYTES,
    requestTimeout: 30_000,
    // An unknown key is a mistake to report, not to drop.
    ajv: { customOptions: { removeAdditional: false } },
    frameworkErrors: sendError,
  });
  app.setErrorHandler(sendError);
  app.setNotFoundHandler((_, reply) =>
    reply.code(404).send({ error: 'There is no such route. See /docs.' }),
  );

  const { corsOrigins = [] } = settings;
  if (corsOrigins.length > 0) {
    await app.register(cors, {
      origin: corsOrigins.includes('*') ? '*' : corsOrigins,
      exposedHeaders: ['etag', 'x-truncated', 'x-warnings'],
    });
  }
  await addOpenApi(app);
  await addDashboard(app);

  app.get(
    '/health',
    { schema: { summary: 'Whether the server can answer', tags: ['Server'], security: [] } },
    async () => {
      await cubes.engine.currentLoad();
      return { status: cubes.engine.isInTouch ? 'ok' : 'degraded' };
    },
  );

  const answerer = new Answerer(cubes);
  const mount = async (prefix: string, refusal: 401 | 403, routes: Routes[]): Promise<void> => {
    await app.register(async (scope) => {
      scope.addHook('onRequest', guard(settings, refusal));
      for (const plugin of routes) await scope.register(plugin, { answerer, prefix });
    });
  };
  await mount('/api', 401, [
    cubeRoutes,
    kpiRoutes,
    reportRoutes,
    forecastRoutes,
    strategyRoutes,
    titleRoutes,
    reviewRoutes,
    compareRoutes,
    liveRoutes,
    statusRoutes,
  ]);
  await mount('/cubejs-api/v1', 403, [cubeProtocolRoutes]);
  return app;
}
