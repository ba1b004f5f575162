import type { Routes } from '../schemas.ts';

const schema = {
  summary: 'The timing screen of the session that is being followed, and how fresh it is',
  tags: ['Live'],
};

export const liveRoutes: Routes = (app, { answerer }, done) => {
  // The timing screen changes between loads, so it bypasses the cache of answers.
  app.get('/live', { schema }, async (_, reply) =>
    reply.header('cache-control', 'no-store').send(await answerer.cubes.live()),
  );
  done();
};
