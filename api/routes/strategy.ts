import { Type } from 'typebox';
import { documented, Format, names, RaceKind, Year, type Routes } from '../schemas.ts';

const schema = {
  ...documented('Simulation', 'What other plans would have brought a driver in a dry race'),
  querystring: Type.Object(
    {
      season: Year,
      grand_prix: Type.String(),
      session: RaceKind,
      driver: Type.String(),
      plan: names('Such as M-18-H, or as-run. Without any, the legal plans are searched.'),
      flags: Type.Optional(
        Type.Boolean({ description: 'False takes safety cars and red flags away.' }),
      ),
      format: Format,
    },
    { additionalProperties: false },
  ),
};

export const strategyRoutes: Routes = (app, { answerer }, done) => {
  app.get('/strategy', { schema }, (request, reply) => {
    const { grand_prix: grandPrix, plan: plans, ...query } = request.query;
    return answerer.sendFrom(request, reply, (cubes) =>
      cubes.strategy({ ...query, grandPrix, plans }),
    );
  });
  done();
};
