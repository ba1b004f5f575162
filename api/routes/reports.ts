import { Type } from 'typebox';
import { describeReport, REPORTS, runReport } from '../../cube/reports/reports.ts';
import { documented, Format, type Routes } from '../schemas.ts';

const schema = {
  ...documented('History', 'One report on the results since 1950'),
  params: Type.Object({
    name: Type.String({ description: `One of ${Object.keys(REPORTS).join(', ')}.` }),
  }),
  querystring: Type.Object(
    {
      seasons: Type.Optional(
        Type.String({ description: '2021 or 1990-1999. By default every season.' }),
      ),
      team: Type.Optional(Type.String({ description: 'For worst-season.' })),
      format: Format,
    },
    { additionalProperties: false },
  ),
};

export const reportRoutes: Routes = (app, { answerer }, done) => {
  app.get(
    '/reports',
    { schema: { summary: 'The reports and their columns', tags: ['History'] } },
    () => ({ data: Object.keys(REPORTS).map(describeReport) }),
  );
  app.get('/reports/:name', { schema }, (request, reply) =>
    answerer.send(request, reply, (reader) =>
      runReport(reader, request.params.name, request.query),
    ),
  );
  done();
};
