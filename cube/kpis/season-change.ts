// The KPIs that compare a season with a baseline, Grand Prix by Grand Prix.
import { groupBy } from '../../common/collections.ts';
import { grandPrixLineage } from '../../racing/grand-prix-names.ts';
import type { Row } from '../../schema/table.ts';
import type { Described } from '../model/model.ts';
import { keyOf, numberIn } from '../query/rows.ts';
import {
  basisFilters,
  changePct,
  percentage,
  type Kpi,
  type KpiContext,
  type Level,
  type Sample,
  type Target,
} from './kpi.ts';

interface Comparison extends Described {
  /** The family of measures behind the headline, such as `lap_time`. */
  headline: { family: string; of: string; needs: string };
  /** Further families, with their titles. */
  beside: Record<string, string>;
  target: Pick<Target, 'bound' | 'value'>;
}

/** Each race of a season, with its means and the number of laps behind the headline. */
async function racesOf(
  context: KpiContext,
  season: number,
  level: Level,
  [headline, ...others]: string[],
): Promise<Row[]> {
  const by = [
    'grand_prix',
    'circuit',
    'circuit_layout',
    ...level,
    ...(level.length > 0 ? ['team_lineage'] : []),
  ];
  const where = basisFilters(context);
  const rows = await context.ask(
    season,
    [headline, ...others].map((family) => `${family}_avg`),
    by,
    where,
  );
  const counted = await context.ask(season, ['lap_count'], by, [
    ...where,
    { member: `${headline}_avg`, op: 'counted' },
  ]);

  const laps = new Map(counted.map((row) => [keyOf(row, by), row.lap_count]));
  return rows.map((row) => ({ ...row, lap_count: laps.get(keyOf(row, by)) ?? 0 }));
}

/** The key that matches a row with the baseline's. A renamed team or Grand Prix keeps its key. */
function counterpartKey(row: Row): string {
  return JSON.stringify([grandPrixLineage(String(row.grand_prix)), row.team_lineage ?? row.team]);
}

function seasonChange({ headline, beside, target, ...described }: Comparison): Kpi {
  const families = [headline.family, ...Object.keys(beside)];
  const figureOf = (family: string): string =>
    family === headline.family ? 'change_pct' : `${family}_change_pct`;
  const titles = { [headline.family]: 'Change', ...beside };
  const mean = `${headline.family}_avg`;
  return {
    ...described,
    figures: Object.fromEntries(
      families.map((family) => [
        figureOf(family),
        percentage(titles[family] ?? '', 'Change of the mean against the baseline.'),
      ]),
    ),
    targets: [{ name: 'target', figure: 'change_pct', ...target }],
    restsOn: mean,
    hasBaseline: true,
    hasField: true,

    async sample(context, level) {
      // A driver is compared with his whole team's baseline, as he may not have driven for it then.
      const before = groupBy(
        await racesOf(context, context.baseline, level.length > 0 ? ['team'] : [], families),
        counterpartKey,
      );
      return (await racesOf(context, context.season, level, families)).map((now): Sample => {
        const rivals = before
          .get(counterpartKey(now))
          ?.filter(
            ({ circuit }) => circuit === now.circuit || circuit === null || now.circuit === null,
          );
        const then = rivals?.find(({ team }) => team === now.team) ?? rivals?.[0];
        const change = (family: string): number | null =>
          changePct(numberIn(now, `${family}_avg`), numberIn(then, `${family}_avg`));
        return {
          members: now,
          figures: Object.fromEntries(families.map((family) => [figureOf(family), change(family)])),
          laps: numberIn(now, 'lap_count') ?? 0,
          more: {
            value: numberIn(now, mean),
            baseline_value: numberIn(then, mean),
            baseline_laps: numberIn(then, 'lap_count'),
            layout: now.circuit_layout ?? null,
            baseline_layout: then?.circuit_layout ?? null,
          },
        };
      });
    },

    warningsOf: ({ season, baseline }, samples) =>
      samples.flatMap(({ members, more: { layout, baseline_layout: before } = {} }) =>
        layout && before && layout !== before
          ? `The ${members.grand_prix} had another layout in ${season} than in ${baseline}, so its change is the track's as much as the cars'.`
          : [],
      ),

    whyNoData({ season, baseline, basis, whyNoBaseline }, samples) {
      if (whyNoBaseline) return whyNoBaseline;
      const paired = samples.filter(({ more }) => more?.baseline_laps !== null);
      if (paired.length === 0)
        return `No ${basis === 'clean' ? 'clean dry ' : ''}laps of the same Grand Prix and circuit are loaded for both ${baseline} and ${season}.`;
      const lacking = [
        paired.every(({ more }) => more?.baseline_value === null) && baseline,
        paired.every(({ more }) => more?.value === null) && season,
      ].filter(Boolean);
      return `No ${headline.needs} for ${lacking.join(' or ') || 'the same Grand Prix in both seasons'}, so ${headline.of} is unknown.`;
    },
  };
}

export const pace = seasonChange({
  title: 'Pace',
  description: 'Change of mean lap time against the baseline season.',
  headline: { family: 'lap_time', of: 'mean lap time', needs: 'lap times' },
  beside: { sector1: 'Sector 1', sector2: 'Sector 2', sector3: 'Sector 3' },
  target: { bound: 'at_most', value: -4 },
});

export const speed = seasonChange({
  title: 'Speed',
  description: 'Change of average speed against the baseline season.',
  headline: { family: 'speed', of: 'average speed', needs: 'telemetry' },
  beside: {
    speed_s1: 'Trap S1',
    speed_s2: 'Trap S2',
    speed_fl: 'Finish line',
    speed_ls: 'Straight',
  },
  target: { bound: 'at_least', value: 3 },
});

export const braking = seasonChange({
  title: 'Braking',
  description: 'Change of the share of the lap on the brakes against the baseline season.',
  headline: { family: 'brake', of: 'braking', needs: 'telemetry' },
  beside: {},
  target: { bound: 'at_most', value: -2 },
});
