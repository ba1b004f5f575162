import { Type } from 'typebox';
import { documented, Format, Year, type Routes } from '../schemas.ts';

const schema = {
  ...documented('Forecast', 'Who can still win a championship after a round, and with what chance'),
  querystring: Type.Object(
    {
      season: Year,
      round: Type.Optional(
        Type.Integer({ minimum: 1, description: 'By default the latest that is loaded.' }),
      ),
      teams: Type.Optional(Type.Boolean({ description: "The constructors' championship." })),
      every_round: Type.Optional(
        Type.Boolean({ description: 'Gives the rows of every round up to that one.' }),
      ),
      format: Format,
    },
    { additionalProperties: false },
  ),
};

export const titleRoutes: Routes = (app, { answerer }, done) => {
  app.get('/title', { schema }, (request, reply) =>
    answerer.sendFrom(request, reply, (cubes) =>
      cubes.title({ ...request.query, everyRound: request.query.every_round }),
    ),
  );
  done();
};
