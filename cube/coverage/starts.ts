// Warns of totals that cover only some races: a career's total looks complete even where its era
// kept no record. The `results` cube knows which races have one.
import { groupBy, indexBy, minBy, isKnown, unique } from '../../common/collections.ts';
import { counted, listed, thousands } from '../../common/text.ts';
import { FIRST_SEASON } from '../../racing/sessions.ts';
import type { Row } from '../../schema/table.ts';
import { dimSchedule } from '../../schema/tables/shared-dimensions.ts';
import { results } from '../model/results.ts';
import { leavesOf } from '../query/filters.ts';
import type { Plan } from '../query/plan.ts';
import type { Gap } from '../query/query.ts';
import { keyOf } from '../query/rows.ts';
import { onPage } from '../query/subtotals.ts';
import { notInSource, notLoaded, UPDATE_HISTORY } from './causes.ts';

/** A gap, with the indexes of the answer's rows that it is in. */
export interface RowsGap extends Gap {
  rows: number[];
}

/**
 * Plans a query of `results` for the number of starts behind each row of a page, and how many of
 * them have the measure on record.
 */
function startsPlan(plan: Plan, page: readonly Row[]): Plan | null {
  const { cube } = plan;
  const counts = plan.measures
    .map((name) => cube.measures[name]?.coverage?.startsWith)
    .filter(isKnown);
  if (counts.length === 0 || page.length === 0) return null;
  // Whether a member means the same in `results`. Session and date do not, as qualifying is another
  // session than the race, on another day.
  const means = (member: string): boolean =>
    cube === results ||
    (member in results.dimensions &&
      results.dimensions[member] === cube.dimensions[member] &&
      member !== 'session' &&
      cube.dimensions[member]?.table !== dimSchedule);
  const by = plan.by.filter(({ member }) => means(member) || member === 'teammate');
  const rows = plan.tests.rows.filter((test) =>
    leavesOf(test).every(({ member }) => means(member)),
  );
  return {
    cube: results,
    by,
    measures: ['starts', ...unique(counts)],
    tests: { rows, groups: onPage(by, page), warnings: [], unmatched: new Set() },
    order: [],
    ofCircuit: [],
    limit: null,
    offset: 0,
  };
}

/** The gaps of the measures that are on record for only some of a row's starts. */
export async function startGaps(
  plan: Plan,
  data: readonly Row[],
  lastSeason: number,
  ask: (plan: Plan) => Promise<Row[]>,
): Promise<RowsGap[]> {
  const recorded = startsPlan(plan, data);
  if (!recorded) return [];
  const by = recorded.by.map(({ name }) => name);
  const startsOf = indexBy(await ask(recorded), (row) => keyOf(row, by));
  const byCoverage = groupBy(plan.measures, (name) => plan.cube.measures[name]?.coverage);
  return [...byCoverage].flatMap(([coverage, members]) => {
    if (!coverage) return [];
    const gaps = data.flatMap((row, at) => {
      const own = row.is_total && by.length > 0 ? undefined : startsOf.get(keyOf(row, by));
      const known = Number(own?.[coverage.startsWith]);
      const asked = Number(own?.starts);
      const label = by
        .filter((name) => name !== 'session')
        .map((name) => row[name] ?? 'unknown')
        .join(', ');
      return known < asked ? { at, known, asked, label } : [];
    });
    const widest = minBy(gaps, ({ known, asked }) => known - asked);
    if (!widest) return [];
    const { known, asked, label } = widest;
    const others = unique(gaps.map((gap) => gap.label)).length - 1;
    const extent =
      others > 0 && lastSeason < coverage.since
        ? 'none of these starts'
        : `${known === 0 ? 'none' : `only ${thousands(known)}`} of ${counted(asked, 'start')}` +
          `${label && ` of ${label}`}${others > 0 ? `, and ${counted(others, 'more row')} ${others > 1 ? 'have' : 'has'} such gaps` : ''}`;
    const message = `${listed(members)} ${members.length > 1 ? 'are' : 'is'} on record for ${extent}. ${coverage.why}.`;
    const isLoadable = known === 0 ? lastSeason >= coverage.since : coverage.since === FIRST_SEASON;
    const why = isLoadable ? notLoaded(UPDATE_HISTORY, 'it') : notInSource(message);
    return { ...why, message, members, known, asked, rows: gaps.map(({ at }) => at) };
  });
}
