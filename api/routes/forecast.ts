import { Type } from 'typebox';
import { GRIDS } from '../../cube/forecast/weekends.ts';
import { documented, Format, RaceKind, Year, type Routes } from '../schemas.ts';

const RACE = {
  season: Year,
  grand_prix: Type.String(),
  session: RaceKind,
  laps: Type.Optional(
    Type.Integer({
      description: "The race's distance. By default it follows from the lap's length.",
    }),
  ),
  format: Format,
};

const fromOneMoment = {
  ...documented(
    'Forecast',
    "Each driver's chances, from what was known before the race or at the end of a lap",
  ),
  querystring: Type.Object(
    {
      ...RACE,
      grid: Type.Optional(
        Type.Enum([...GRIDS], { description: 'By default the official one, if it is loaded.' }),
      ),
      lap: Type.Optional(
        Type.Integer({ description: 'From the end of this lap. Session and laps need it.' }),
      ),
    },
    { additionalProperties: false },
  ),
};

const lapByLap = {
  ...documented('Forecast', "Each driver's chance of winning, after every lap"),
  querystring: Type.Object(RACE, { additionalProperties: false }),
};

export const forecastRoutes: Routes = (app, { answerer }, done) => {
  app.get('/forecast', { schema: fromOneMoment }, (request, reply) =>
    answerer.sendFrom(request, reply, (cubes) =>
      cubes.forecast({ ...request.query, grandPrix: request.query.grand_prix }),
    ),
  );
  app.get('/forecast/laps', { schema: lapByLap }, (request, reply) =>
    answerer.sendFrom(request, reply, (cubes) =>
      cubes.winChances({ ...request.query, grandPrix: request.query.grand_prix }),
    ),
  );
  done();
};
