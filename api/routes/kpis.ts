import { Type } from 'typebox';
import { describeKpi, KPI_LEVELS, KPIS, rowsAt, runKpi } from '../../cube/kpis/kpis.ts';
import { documented, Format, Year, type Routes } from '../schemas.ts';

const schema = {
  ...documented('KPIs', 'One KPI: a row per team, with the Grands Prix and the drivers behind it'),
  params: Type.Object({
    name: Type.String({ description: `One of ${Object.keys(KPIS).join(', ')}.` }),
  }),
  querystring: Type.Object(
    {
      season: Year,
      baseline: Type.Optional(Year),
      target: Type.Optional(Type.Number({ description: "In place of the KPI's own." })),
      top_speed_target: Type.Optional(Type.Number({ description: 'For drs.' })),
      grand_prix: Type.Optional(Type.String()),
      team: Type.Optional(Type.String()),
      basis: Type.Optional(Type.Enum(['clean', 'all'])),
      by: Type.Optional(
        Type.Enum([...KPI_LEVELS], { description: 'The rows that go into data, and into CSV.' }),
      ),
      format: Format,
    },
    { additionalProperties: false },
  ),
};

export const kpiRoutes: Routes = (app, { answerer }, done) => {
  app.get('/kpis', { schema: { summary: 'The KPIs and their targets', tags: ['KPIs'] } }, () => ({
    data: Object.keys(KPIS).map(describeKpi),
  }));

  app.get('/kpis/:name', { schema }, (request, reply) =>
    answerer.send(request, reply, async (reader) => {
      const answer = await runKpi(reader, request.params.name, {
        ...request.query,
        grandPrix: request.query.grand_prix,
        topSpeedTarget: request.query.top_speed_target,
      });
      return { ...answer, data: rowsAt(answer, request.query.by) };
    }),
  );
  done();
};
