import { Type } from 'typebox';
import { documented, Format, Year, type Routes } from '../schemas.ts';

const Lap = Type.String({
  maxLength: 200,
  description: "A driver's best lap, or one by its number: NOR or NOR:17.",
});
const OF_B = { description: 'Where b is from, if that differs.' };

const schema = {
  ...documented('Telemetry', 'Where on the lap b lost time to a'),
  querystring: Type.Object(
    {
      a: Lap,
      b: Lap,
      season: Year,
      grand_prix: Type.String(),
      session: Type.Optional(
        Type.String({ description: 'By default qualifying, if it has traces.' }),
      ),
      other_season: Type.Optional(Year),
      other_grand_prix: Type.Optional(Type.String(OF_B)),
      other_session: Type.Optional(Type.String(OF_B)),
      trace: Type.Optional(Type.Boolean({ description: 'A row for each step of distance.' })),
      format: Format,
    },
    { additionalProperties: false },
  ),
};

export const compareRoutes: Routes = (app, { answerer }, done) => {
  app.get('/compare', { schema }, (request, reply) => {
    const { grand_prix, other_season, other_grand_prix, other_session, ...query } = request.query;
    return answerer.sendFrom(request, reply, (cubes) =>
      cubes.compare({
        ...query,
        grandPrix: grand_prix,
        otherSeason: other_season,
        otherGrandPrix: other_grand_prix,
        otherSession: other_session,
      }),
    );
  });
  done();
};
