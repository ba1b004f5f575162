import { Type } from 'typebox';
import { runForecast } from '../../cube/forecast/forecast.ts';
import { GRIDS } from '../../cube/forecast/weekends.ts';
import { documented, Format, Year, type Routes } from '../schemas.ts';

const schema = {
  ...documented('Forecast', "Each driver's chances in a Grand Prix, from what was known before it"),
  querystring: Type.Object(
    {
      season: Year,
      grand_prix: Type.String(),
      grid: Type.Optional(
        Type.Enum([...GRIDS], { description: 'By default the official one, if it is loaded.' }),
      ),
      format: Format,
    },
    { additionalProperties: false },
  ),
};

export const forecastRoutes: Routes = (app, { answerer }, done) => {
  app.get('/forecast', { schema }, (request, reply) =>
    answerer.send(request, reply, (reader) =>
      runForecast(reader, { ...request.query, grandPrix: request.query.grand_prix }),
    ),
  );
  done();
};
