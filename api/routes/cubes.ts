import { Type } from 'typebox';
import { CUBES } from '../../cube/model/cubes.ts';
import { describeCube } from '../../cube/model/describe.ts';
import { lookUp } from '../../cube/query/errors.ts';
import { CubeFormat, documented, names, PAGING, Where, type Routes } from '../schemas.ts';
import { fromUrl, list } from './url-query.ts';

const CubeName = Type.Object({
  cube: Type.String({ description: `One of ${Object.keys(CUBES).join(', ')}.` }),
});

const AGGREGATION = {
  measures: names('Measures.'),
  by: names('Dimensions; geography.location is a hierarchy down to that level.'),
  subtotals: Type.Optional(Type.Boolean()),
};

const URL_SELECTION = {
  ...PAGING,
  where: names(
    'Filters such as pace<90 or team~bull. Any other parameter is a member to filter on: season=2023.',
  ),
  format: names("json, csv or parquet. Any other value is a filter on the weekend's format."),
};

export const cubeRoutes: Routes = (app, { answerer }, done) => {
  const inUrl = <Fields extends Type.TProperties>(fields: Fields): Type.TObject<Fields> =>
    Type.Object(fields, { additionalProperties: true });
  const inBody = <Fields extends Type.TProperties>(fields: Fields): Type.TObject<Fields> =>
    Type.Object(fields, { additionalProperties: false });
  const querystring = Type.Object({ format: CubeFormat });

  app.get(
    '/cubes',
    { schema: { summary: 'Every cube, with its members', tags: ['Cubes'] } },
    () => ({ data: Object.values(CUBES).map(describeCube) }),
  );

  app.get(
    '/cubes/:cube',
    { schema: { summary: 'One cube, with its members', tags: ['Cubes'], params: CubeName } },
    ({ params }) => describeCube(lookUp(CUBES, params.cube, 'cube')),
  );

  app.get(
    '/cubes/:cube/query',
    {
      schema: {
        ...documented('Cubes', 'Aggregate'),
        params: CubeName,
        querystring: inUrl({ ...AGGREGATION, ...URL_SELECTION }),
      },
    },
    (request, reply) =>
      answerer.sendAnswer(
        request,
        reply,
        (reader) => reader.query(request.params.cube, fromUrl(request.query)),
        request.query,
      ),
  );

  app.post(
    '/cubes/:cube/query',
    {
      schema: {
        ...documented('Cubes', 'Aggregate, with nested filters'),
        params: CubeName,
        querystring,
        body: inBody({ ...AGGREGATION, ...PAGING, where: Where }),
      },
    },
    (request, reply) =>
      answerer.sendAnswer(
        request,
        reply,
        (reader) => reader.query(request.params.cube, request.body),
        request.body,
      ),
  );

  app.post(
    '/cubes/:cube/equivalents',
    {
      schema: {
        summary: 'The same query as a command, a URL and SQL',
        tags: ['Cubes'],
        params: CubeName,
        body: inBody({
          measures: AGGREGATION.measures,
          by: AGGREGATION.by,
          where: names('Filters as the command line takes them, such as season=2023.'),
          order: PAGING.order,
          limit: PAGING.limit,
        }),
      },
    },
    (request, reply) =>
      answerer.sendFrom(request, reply, (cubes) =>
        cubes.equivalents(request.params.cube, request.body),
      ),
  );

  const columns = names('The columns to show: any of the usual ones, and any dimension.');
  const ROWS_IN_URL = {
    ...URL_SELECTION,
    columns,
    measure: Type.Optional(
      Type.String({ description: 'Only the rows that this measure takes in.' }),
    ),
  };
  app.get(
    '/cubes/:cube/rows',
    {
      schema: {
        ...documented('Cubes', 'Drill through to the rows behind a cell'),
        params: CubeName,
        querystring: inUrl(ROWS_IN_URL),
      },
    },
    (request, reply) =>
      answerer.sendAnswer(request, reply, (reader) => {
        const { measure, columns: shown, ...rest } = request.query;
        return reader.rows(request.params.cube, {
          ...(measure ? fromUrl(rest, { member: measure, op: 'counted' }) : fromUrl(rest)),
          columns: list(shown),
        });
      }),
  );

  app.post(
    '/cubes/:cube/rows',
    {
      schema: {
        ...documented('Cubes', 'Drill through, with nested filters'),
        params: CubeName,
        querystring,
        body: inBody({ ...PAGING, where: Where, columns }),
      },
    },
    (request, reply) =>
      answerer.sendAnswer(request, reply, (reader) =>
        reader.rows(request.params.cube, request.body),
      ),
  );

  const MEMBERS_IN_URL = {
    ...URL_SELECTION,
    search: Type.Optional(Type.String({ description: 'Only members that contain this text.' })),
  };
  app.get(
    '/cubes/:cube/members/:dimension',
    {
      schema: {
        ...documented('Cubes', "A dimension's members, for a picker"),
        params: Type.Object({ ...CubeName.properties, dimension: Type.String() }),
        querystring: inUrl(MEMBERS_IN_URL),
      },
    },
    (request, reply) =>
      answerer.sendAnswer(request, reply, (reader) => {
        const { cube, dimension } = request.params;
        const { search, ...rest } = request.query;
        return reader.members(
          cube,
          dimension,
          search
            ? fromUrl(rest, { member: dimension, op: 'contains', values: [search] })
            : fromUrl(rest),
        );
      }),
  );
  done();
};
