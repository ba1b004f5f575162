import { Type } from 'typebox';
import { runReview } from '../../cube/review/review.ts';
import { RACE_KINDS } from '../../racing/sessions.ts';
import { documented, Format, Year, type Routes } from '../schemas.ts';

const schema = {
  ...documented('Review', 'The story of a race or sprint in a few sentences, and its timeline'),
  querystring: Type.Object(
    {
      season: Year,
      grand_prix: Type.String(),
      session: Type.Optional(Type.Enum(RACE_KINDS, { description: 'By default the race.' })),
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
