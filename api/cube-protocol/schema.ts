// A query in Cube's REST protocol, as far as we support it.
import { Type, type Static } from 'typebox';
import { Compile } from 'typebox/compile';
import { QueryError, quoted } from '../../cube/query/errors.ts';

const Names = Type.Optional(Type.Array(Type.String()));
/** Cube's client keeps a member whose order was switched off, as `none`. */
const Direction = Type.Enum(['asc', 'desc', 'none']);

const CubeQuerySchema = Type.Object({
  measures: Names,
  dimensions: Names,
  segments: Names,
  filters: Type.Optional(Type.Array(Type.Unknown())),
  timeDimensions: Type.Optional(
    Type.Array(
      Type.Object({
        dimension: Type.String(),
        granularity: Type.Optional(Type.Union([Type.String(), Type.Null()])),
        dateRange: Type.Optional(
          Type.Union([
            Type.String(),
            Type.Array(Type.String(), { minItems: 1, maxItems: 2 }),
            Type.Null(),
          ]),
        ),
        compareDateRange: Type.Optional(Type.Unknown()),
      }),
    ),
  ),
  order: Type.Optional(
    Type.Union([
      Type.Array(Type.Tuple([Type.String(), Direction])),
      Type.Record(Type.String(), Direction),
    ]),
  ),
  limit: Type.Optional(Type.Union([Type.Integer(), Type.Null()])),
  offset: Type.Optional(Type.Integer()),
  total: Type.Optional(Type.Boolean()),
  ungrouped: Type.Optional(Type.Boolean()),
  // These are accepted and have no effect. Our dates are local days, which no time zone moves, and
  // the reply's echo of the query shows the client which format it got.
  timezone: Type.Optional(Type.String()),
  responseFormat: Type.Optional(Type.String()),
  renewQuery: Type.Optional(Type.Boolean()),
  cache: Type.Optional(Type.String()),
});

export type CubeQuery = Static<typeof CubeQuerySchema>;

const validator = Compile(CubeQuerySchema);

export function unsupported(what: string): QueryError {
  return new QueryError(`This server does not support ${what}.`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new QueryError('The query is not JSON.');
  }
}

export function readCubeQuery(given: unknown): CubeQuery {
  const query = typeof given === 'string' ? parseJson(given) : given;
  if (Array.isArray(query)) throw unsupported('several queries at once (data blending)');
  if (!validator.Check(query)) {
    const [first] = validator.Errors(query);
    throw new QueryError(
      `Invalid query: query${first?.instancePath ?? ''} ${first?.message ?? ''}.`,
    );
  }
  const unknownKey = Object.keys(query).find(
    (key) => !Object.hasOwn(CubeQuerySchema.properties, key),
  );
  if (unknownKey !== undefined) throw unsupported(`the query key ${quoted(unknownKey)}`);
  if (query.segments?.length) throw unsupported('segments: use filters');
  if (query.ungrouped) throw unsupported('ungrouped queries: use /api/cubes/CUBE/rows');
  if (query.timeDimensions?.some(({ compareDateRange }) => compareDateRange))
    throw unsupported('compareDateRange');
  return query;
}
