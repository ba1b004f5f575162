// Warns of totals that cover only some races: a career's total looks complete even where its era
// kept no record. The `results` cube knows which races have one.
import { groupBy, indexBy, isKnown, unique } from '../../common/collections.ts';
import { counted, listed, thousands } from '../../common/text.ts';
import type { Row } from '../../schema/table.ts';
import { dimSchedule } from '../../schema/tables/shared-dimensions.ts';
import { results } from '../model/results.ts';
import { leavesOf } from '../query/filters.ts';
import type { Plan } from '../query/plan.ts';
import { keyOf } from '../query/rows.ts';
import { onPage } from '../query/subtotals.ts';

/**
 * Plans a query of `results` for the number of starts behind each row of a page, and how many of
 * them have the measure on record.
 */
export function coveragePlan(plan: Plan, page: readonly Row[]): Plan | null {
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

/**
 * Finds the rows whose measures are on record for only some starts, and words the warnings.
 * `starts` is the answer to the `recorded` plan.
 */
export function gapsIn(
  { cube, measures }: Plan,
  data: readonly Row[],
  recorded: Plan,
  starts: readonly Row[],
): { partial: Record<string, number[]>; warnings: string[] } {
  const by = recorded.by.map(({ name }) => name);
  const startsOf = indexBy(starts, (row) => keyOf(row, by));
  const partial: Record<string, number[]> = {};
  const warnings: string[] = [];
  for (const [coverage, names] of groupBy(measures, (name) => cube.measures[name]?.coverage)) {
    if (!coverage) continue;
    const gaps = data.flatMap((row, at) => {
      const own = row.is_total && by.length > 0 ? undefined : startsOf.get(keyOf(row, by));
      const known = Number(own?.[coverage.startsWith]);
      const all = Number(own?.starts);
      return known < all
        ? { at, known, all, label: by.map((name) => row[name] ?? 'unknown').join(', ') }
        : [];
    });
    const [first] = gaps;
    if (!first) continue;
    for (const name of names) partial[name] = gaps.map(({ at }) => at);
    const others = unique(gaps.map(({ label }) => label)).length - 1;
    warnings.push(
      `${listed(names)} ${names.length > 1 ? 'are' : 'is'} on record for ${first.known === 0 ? 'none' : `only ${thousands(first.known)}`} of ${counted(first.all, 'start')}` +
        `${by.length > 0 ? ` of ${first.label}` : ''}${others > 0 ? `, and ${counted(others, 'more row')} ${others > 1 ? 'have' : 'has'} such gaps` : ''}. ${coverage.why}.`,
    );
  }
  return { partial, warnings };
}
