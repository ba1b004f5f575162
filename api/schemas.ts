// One schema gives each route its validation, its types and its page in /docs.
import type { FastifyPluginCallbackTypebox } from '@fastify/type-provider-typebox';
import { Type } from 'typebox';
import { OPERATORS, QUERY_LIMITS, REASON_CODES, type Selection } from '../cube/query/query.ts';
import { FIRST_SEASON, RACE_KINDS } from '../racing/sessions.ts';
import type { Answerer } from './answerer.ts';
import { FORMATS } from './formats.ts';

export type Routes = FastifyPluginCallbackTypebox<{ answerer: Answerer }>;

export const names = (description: string): Type.TOptional<Type.TArray<Type.TString>> =>
  Type.Optional(Type.Array(Type.String(), { description }));

export const Format = Type.Optional(
  Type.Enum(['json', 'csv'], { description: 'Also chosen by "Accept: text/csv".' }),
);

/** Parquet needs a type for every column, which the members of a cube have. */
export const CubeFormat = Type.Optional(
  Type.Enum(FORMATS, { description: 'Also chosen by its media type in "Accept".' }),
);

export const Year = Type.Integer({ minimum: FIRST_SEASON, maximum: 2099 });

export const RaceKind = Type.Optional(
  Type.Enum(RACE_KINDS, { description: 'By default the race.' }),
);

export const PAGING = {
  order: names('Members to sort by; -pace is descending.'),
  limit: Type.Optional(Type.Integer({ minimum: 0, maximum: QUERY_LIMITS.rows })),
  offset: Type.Optional(Type.Integer({ minimum: 0 })),
};

/** The cube checks filters itself, with a limit on their depth that a recursive schema could not have. */
export const Where = Type.Optional(
  Type.Unsafe<Selection['where']>({
    anyOf: [
      { type: 'object', additionalProperties: true },
      { type: 'array', items: {} },
    ],
    description: `A list of filters, each a text such as "season=2023", {"member", "op", "values"}, {"and": […]}, {"or": […]} or {"not": …}; or an object of members and their values. Operators: ${OPERATORS.join(', ')}.`,
  }),
);

const Failure = Type.Object(
  { error: Type.String(), type: Type.Optional(Type.String()) },
  { description: 'What is wrong, and the remedy.' },
);

const Rows = Type.Object(
  {
    data: Type.Array(Type.Object({}, { additionalProperties: true }), {
      description: 'Flat objects, keyed by member name. Unknown is null.',
    }),
    truncated: Type.Optional(Type.Boolean({ description: 'Whether the limit cut the rows off.' })),
    warnings: Type.Optional(Type.Array(Type.String())),
    reason: Type.Optional(
      Type.Object(
        {
          code: Type.Enum(REASON_CODES),
          message: Type.String(),
          command: Type.Optional(Type.String()),
        },
        { description: 'Why there is no row, or no value in any.' },
      ),
    ),
  },
  { additionalProperties: true, description: 'The answer.' },
);

/** A route's entry in /docs. Typed loosely, as the answerer sends bytes that are already serialised. */
export function documented(tag: string, summary: string): object {
  return { summary, tags: [tag], response: { 200: Rows, '4xx': Failure, 503: Failure } };
}
