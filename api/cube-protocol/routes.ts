import type { FastifyRequest } from 'fastify';
import { CUBES } from '../../cube/model/cubes.ts';
import type { Routes } from '../schemas.ts';
import { load } from './load.ts';
import { cubeMeta } from './meta.ts';
import { readCubeQuery, unsupported } from './schema.ts';
import { translate } from './translate.ts';

function parameters(request: FastifyRequest): { query?: unknown; queryType?: unknown } {
  return (request.method === 'POST' ? request.body : request.query) ?? {};
}

export const cubeProtocolRoutes: Routes = (app, { answerer }, done) => {
  const schema = (summary: string): object => ({ summary, tags: ["Cube's protocol"] });

  app.get('/meta', { schema: schema('The cubes and their members') }, () => ({
    cubes: Object.values(CUBES).map(cubeMeta),
  }));

  app.route({
    method: ['GET', 'POST'],
    url: '/load',
    schema: schema('Run a query'),
    handler: (request, reply) =>
      answerer.send(request, reply, (reader) => {
        const { query, queryType } = parameters(request);
        return load(reader, readCubeQuery(query), queryType === 'multi');
      }),
  });

  app.route({
    method: ['GET', 'POST'],
    url: '/sql',
    schema: schema('The SQL of a query'),
    handler: (request, reply) =>
      answerer.send(request, reply, async (reader) => {
        const { cube, query, order } = translate(readCubeQuery(parameters(request).query));
        const { sql, values } = await reader.sql(cube.name, query);
        return { sql: { sql: [sql, values], order: Object.fromEntries(order) } };
      }),
  });

  app.setNotFoundHandler(() => {
    throw unsupported("this part of Cube's protocol, only /load, /meta and /sql");
  });
  done();
};
