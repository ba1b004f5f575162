import { readCompetitors } from '../../cube/competitors.ts';
import { readStatus } from '../../cube/status.ts';
import { readWeekends } from '../../cube/weekends.ts';
import type { Routes } from '../schemas.ts';

export const statusRoutes: Routes = (app, { answerer }, done) => {
  app.get(
    '/status',
    { schema: { summary: 'The last load, and what it could not load', tags: ['Server'] } },
    (request, reply) => answerer.send(request, reply, readStatus),
  );
  app.get(
    '/weekends',
    { schema: { summary: 'The weekends, and the sessions loaded of each', tags: ['Server'] } },
    (request, reply) =>
      answerer.send(request, reply, async (reader) => ({ weekends: await readWeekends(reader) })),
  );
  app.get(
    '/competitors',
    {
      schema: { summary: 'The drivers and teams, with their names and seasons', tags: ['Server'] },
    },
    (request, reply) => answerer.send(request, reply, readCompetitors),
  );
  done();
};
