import { Type } from 'typebox';
import { runReview } from '../../cube/review/review.ts';
import { documented, Format, RaceKind, Year, type Routes } from '../schemas.ts';

const schema = {
  ...documented('Review', 'The story of a race or sprint in a few sentences, and its timeline'),
  querystring: Type.Object(
    {
      season: Year,
      grand_prix: Type.String(),
      session: RaceKind,
      format: Format,
    },
    { additionalProperties: false },
  ),
};

export const reviewRoutes: Routes = (app, { answerer }, done) => {
  app.get('/review', { schema }, (request, reply) =>
    answerer.send(request, reply, (reader) =>
      runReview(reader, { ...request.query, grandPrix: request.query.grand_prix }),
    ),
  );
  done();
};
