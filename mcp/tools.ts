// The tools. Their descriptions and the instructions share 4 kB, so detail belongs in the answers.
import { Type } from 'typebox';
import { KPI_LEVELS, KPIS, rowsAt } from '../cube/kpis/kpis.ts';
import { CUBES } from '../cube/model/cubes.ts';
import { describeCube } from '../cube/model/describe.ts';
import { lookUp, QueryError } from '../cube/query/errors.ts';
import type { Answer, Query, Selection } from '../cube/query/query.ts';
import { readWeekends } from '../cube/weekends.ts';
import { FIRST_SEASON } from '../racing/sessions.ts';
import { elsewhere, findMembers, membersOf, overview } from './members.ts';
import { REPLY_LIMITS, type Reply } from './reply.ts';
import { tool, type Tool } from './tool.ts';

export const INSTRUCTIONS =
  'Formula 1 data. Call members first. Pass on warnings and caveats. null is unknown, not 0.';

const MEMBERS_FOUND = 20;

const { Optional } = Type;
const Text = Type.String({ maxLength: 200 });
const Texts = Optional(Type.Array(Text));
const Flag = Optional(Type.Boolean());
const Count = Optional(Type.Integer({ minimum: 0 }));
const Year = Type.Integer({ minimum: FIRST_SEASON, maximum: 2099 });

/** The cube checks filters itself. */
const Where = Optional(
  Type.Unsafe<Selection['where']>({ anyOf: [{ type: 'array', items: {} }, { type: 'object' }] }),
);

const oneOf = <Name extends string>(names: readonly Name[]): Type.TUnsafe<Name> =>
  Type.Unsafe<Name>({ type: 'string', enum: names });

const SESSION = { season: Year, grand_prix: Text, session: Optional(Text) };

const members = tool(
  'Without arguments: the cubes, reports and what is loaded. Else the measures and dimensions of a cube, or those with some words.',
  { cube: Optional(Text), search: Optional(Text) },
  async (cubes, { cube, search }): Promise<Reply> => {
    const info = cube ? describeCube(lookUp(CUBES, cube, 'cube')) : undefined;
    if (!search)
      return { answer: info ? membersOf(info) : overview(await cubes.ask(readWeekends)) };
    const data = findMembers(search, info && [info]);
    const none = 'No member has these words. Try others, or list a cube. For names, use values.';
    return {
      answer: { data, warnings: data.length > 0 ? [] : [none] },
      rows: MEMBERS_FOUND,
      rest: () => 'The best come first. Use other words, or give a cube alone for all it has.',
    };
  },
);

const values = tool(
  "A dimension's values.",
  { cube: Text, dimension: Text, search: Optional(Text), where: Texts },
  async (cubes, { cube, dimension, search, where = [] }) => {
    const containing = search
      ? [{ member: dimension, op: 'contains' as const, values: [search] }]
      : [];
    const selection = { where: [...where, ...containing], limit: REPLY_LIMITS.rows };
    return {
      answer: await cubes.ask((reader) => reader.members(cube, dimension, selection)),
      rest: () => 'Narrow them with search or where.',
    };
  },
);

function nextPage({ offset = 0, subtotals }: Query, given: Answer['data']): string {
  const next = offset + given.filter((row) => !row.is_total).length;
  const lacksTotals = subtotals && !given.some((row) => row.depth === 0);
  return `For the next, set offset to ${next}. The limit is ${REPLY_LIMITS.defaultRows} unless given, and at most ${REPLY_LIMITS.rows}.${lacksTotals ? ' The last totals are cut too; a lower limit keeps them.' : ''}`;
}

const query = tool(
  'Measures by dimensions, as {"cube":"results","measures":["wins"],"by":["driver_name"],"where":["season=2023"],"order":["-wins"]}',
  {
    cube: Text,
    measures: Texts,
    by: Texts,
    where: Where,
    order: Texts,
    limit: Count,
    offset: Count,
    subtotals: Flag,
  },
  async (cubes, { cube, ...body }) => {
    const limit = Math.min(body.limit ?? REPLY_LIMITS.defaultRows, REPLY_LIMITS.rows);
    const answer = await cubes.query(cube, { ...body, limit }).catch((error: unknown) => {
      if (error instanceof QueryError) error.message += elsewhere(cube, body);
      throw error;
    });
    return { answer, rest: (given) => nextPage(body, given) };
  },
);

const kpi = tool(
  'Teams against targets.',
  {
    name: oneOf(Object.keys(KPIS)),
    season: Year,
    baseline: Optional(Year),
    grand_prix: Optional(Text),
    team: Optional(Text),
    by: Optional(oneOf(KPI_LEVELS)),
    basis: Optional(oneOf(['clean', 'all'])),
    target: Optional(Type.Number()),
  },
  async (cubes, { name, by, ...args }) => {
    const all = await cubes.kpi(name, { ...args, grandPrix: args.grand_prix });
    const { figures: columns, ...about } = all.kpi;
    const { warnings, reason } = all;
    const answer = { kpi: about, columns, warnings, reason, data: rowsAt(all, by) };
    return { answer, rest: () => 'Give a team or a grand_prix.' };
  },
);

const compare = tool(
  'Where lap b lost time to a. A lap is NOR (best) or NOR:17.',
  { a: Text, b: Text, ...SESSION, other_season: Optional(Year), other_session: Optional(Text) },
  async (
    cubes,
    { grand_prix: grandPrix, other_season: otherSeason, other_session: otherSession, ...args },
  ) => ({
    answer: await cubes.compare({ ...args, grandPrix, otherSeason, otherSession }),
  }),
);

const review = tool(
  "A race's story and timeline.",
  SESSION,
  async (cubes, { grand_prix: grandPrix, ...args }) => ({
    answer: await cubes.review({ ...args, grandPrix }),
    rest: () => 'Query the cubes overtakes, stints, penalties and neutralisations for the rest.',
  }),
);

const strategy = tool(
  'Simulates tyre plans such as M-18-H, or finds the best. flags=false removes safety cars.',
  { ...SESSION, driver: Text, plans: Texts, flags: Flag },
  async (cubes, { grand_prix: grandPrix, ...args }) => {
    const { race, ...rest } = await cubes.strategy({ ...args, grandPrix });
    // The traces are for drawing, and have a point for each lap of each plan.
    const answer = {
      ...rest,
      race: race && {
        ...race,
        as_run: { ...race.as_run, trace: undefined },
        real_trace: undefined,
        courses: race.courses.map(({ plan, rejoins }) => ({ plan, rejoins })),
      },
    };
    return { answer };
  },
);

const title = tool(
  'Title standings and chances after a round.',
  { season: Year, round: Optional(Type.Integer({ minimum: 1 })), teams: Flag },
  async (cubes, args) => ({ answer: await cubes.title(args) }),
);

const forecast = tool(
  'Chances before a race, or from a lap of so many laps.',
  { ...SESSION, lap: Count, laps: Count },
  async (cubes, { grand_prix: grandPrix, ...args }) => ({
    answer: await cubes.forecast({ ...args, grandPrix }),
  }),
);

const report = tool(
  'A history ranking. seasons: 1990-1999.',
  { name: Text, seasons: Optional(Text), team: Optional(Text) },
  async (cubes, { name, ...args }) => ({
    answer: await cubes.report(name, args),
    rows: REPLY_LIMITS.defaultRows,
    rest: () => 'Give fewer seasons, or query the results cube.',
  }),
);

export const TOOLS: Record<string, Tool> = {
  members,
  values,
  query,
  kpi,
  compare,
  review,
  strategy,
  title,
  forecast,
  report,
};
