import { groupBy, isKnown } from '../../common/collections.ts';
import { LAST_DRS_SEASON } from '../../racing/sessions.ts';
import { median, sum } from '../../common/statistics.ts';
import type { Row } from '../../schema/table.ts';
import { UNKNOWN } from '../../schema/tables/shared-dimensions.ts';
import { keyOf, numberIn } from '../query/rows.ts';
import { basisFilters, changePct, percentage, type Kpi, type Sample } from './kpi.ts';

/** The measure behind each figure. */
export const DRS_MEANS = { change_pct: 'lap_time_avg', top_speed_change_pct: 'speed_ls_avg' };

interface Pair {
  open: Row;
  closed: Row;
}

function sampleOf(pairs: [Pair, ...Pair[]]): Sample {
  const change = (measure: string): number | null =>
    median(
      pairs
        .map(({ open, closed }) => changePct(numberIn(open, measure), numberIn(closed, measure)))
        .filter(isKnown),
    );
  const laps = (side: keyof Pair): number =>
    sum(pairs.map((pair) => numberIn(pair[side], 'lap_count') ?? 0));
  return {
    members: pairs[0].open,
    figures: Object.fromEntries(
      Object.entries(DRS_MEANS).map(([figure, mean]) => [figure, change(mean)]),
    ),
    laps: laps('open') + laps('closed'),
    more: { open_laps: laps('open') },
  };
}

export const drs: Kpi = {
  title: 'DRS',
  description:
    "Laps with DRS open against the same driver's laps without, on the same compound in the same race.",
  figures: {
    change_pct: percentage('Lap time', 'Change of mean lap time with DRS open.'),
    top_speed_change_pct: percentage(
      'Top speed',
      'Change of the mean trap speed on the longest straight with DRS open.',
    ),
  },
  targets: [
    {
      name: 'target',
      figure: 'change_pct',
      bound: 'at_most',
      value: -3,
      verdict: 'lap_time_status',
    },
    {
      name: 'top_speed_target',
      figure: 'top_speed_change_pct',
      bound: 'at_least',
      value: 5,
      verdict: 'top_speed_status',
    },
  ],
  caveat:
    'In a race, DRS opens only within a second of another car, so this compares laps in traffic with laps in free air, and the lap time comes out slower. The gain in top speed is the fairer figure, though a tow adds to it.',
  restsOn: 'drs_avg',
  hasBaseline: false,
  hasField: true,

  async sample(context, level) {
    if (context.season > LAST_DRS_SEASON) return [];
    const like = ['grand_prix', 'team', 'driver', 'tyre'];
    const onKnownTyre = { not: { member: 'tyre', op: 'is' as const, values: [UNKNOWN] } };
    const where = ['drs_open!=null', onKnownTyre, ...basisFilters(context)];
    const rows = await context.ask(
      context.season,
      [...Object.values(DRS_MEANS), 'lap_count'],
      [...like, 'drs_open'],
      where,
    );
    const pairs = [...groupBy(rows, (row) => keyOf(row, like)).values()].flatMap(
      ([closed, open]) => (open ? [{ open, closed }] : []),
    );
    return [...groupBy(pairs, ({ open }) => keyOf(open, ['grand_prix', ...level])).values()].map(
      sampleOf,
    );
  },

  whyNoData({ season }, samples) {
    if (season > LAST_DRS_SEASON) return `There is no DRS from ${LAST_DRS_SEASON + 1}.`;
    if (samples.length > 0) return 'The laps with and without DRS have no time, or no trap speed.';
    return `No telemetry for ${season} that shows laps both with and without DRS.`;
  },
};
