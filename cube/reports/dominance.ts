import { groupBy } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import type { Row } from '../../schema/table.ts';
import { numberIn } from '../query/rows.ts';
import {
  figure,
  ranked,
  rate,
  WITHOUT_FASTEST_LAPS,
  WITHOUT_LAPS,
  type Report,
  type ReportContext,
} from './report.ts';

const FIGURES = {
  titles: figure(
    'Titles',
    'Championships won.',
    'count',
    "where none was decided: the constructors' began in 1958",
  ),
  wins_in_title_seasons: figure(
    'Wins in title seasons',
    'Grands Prix won in the seasons of those titles.',
  ),
  wins: figure('Wins', 'All Grands Prix won.'),
  starts: figure('Starts', 'Grands Prix started.'),
  win_pct: figure('Win rate', 'Wins per start.', '%'),
  poles: figure('Poles', 'Pole positions, as they are credited.'),
  pole_pct: figure('Pole rate', 'Poles per start.', '%'),
  fastest_laps: {
    ...figure('Fastest laps', 'Fastest laps of a Grand Prix.', 'count', WITHOUT_FASTEST_LAPS),
    recordedIn: 'starts_with_fastest_lap_record',
  },
  fastest_lap_pct: figure(
    'Fastest-lap rate',
    'Fastest laps per start in a race that has a record of it, unless those are just a few.',
    '%',
  ),
  laps_led: {
    ...figure('Laps led', 'Laps ended in the lead.', 'laps', WITHOUT_LAPS),
    recordedIn: 'starts_with_lap_times',
  },
  laps_led_per_start: figure('Laps led per start', 'Per start in a race with lap times.', 'laps'),
};

/** With fewer starts, one lucky race makes a record rate. */
const ENOUGH_STARTS = 10;

async function records(
  { ask }: ReportContext,
  by: [string, ...string[]],
  championship: 'driver' | 'constructor',
): Promise<Row[]> {
  const [who] = by;
  const measures = [
    'wins',
    'starts',
    'poles',
    'fastest_laps',
    'laps_led',
    'starts_with_fastest_lap_record',
    'starts_with_lap_times',
  ];
  const totals = await ask('results', measures, by, ['starts>0']);
  const titles = groupBy(
    await ask('standings', [], [who, 'season'], [`${championship}_titles>0`]),
    (row) => row[who],
  );
  const wins = groupBy(
    await ask('results', ['wins'], [who, 'season'], ['position=1']),
    (row) => row[who],
  );
  for (const row of totals) {
    const seasons = titles.get(row[who])?.map(({ season }) => season) ?? [];
    const titleWins = (wins.get(row[who]) ?? [])
      .filter(({ season }) => seasons.includes(season))
      .map((season) => Number(season.wins));
    // Where no title was awarded, nobody failed to win one.
    row.titles = titles.size > 0 ? seasons.length : null;
    row.wins_in_title_seasons = titles.size > 0 ? sum(titleWins) : null;
    row.win_pct = rate(row, 'wins', 'starts', 100);
    row.pole_pct = rate(row, 'poles', 'starts', 100);
    const isRecorded =
      Number(row.starts_with_fastest_lap_record) >= Math.min(ENOUGH_STARTS, Number(row.starts));
    row.fastest_lap_pct = isRecorded
      ? rate(row, 'fastest_laps', 'starts_with_fastest_lap_record', 100)
      : null;
    row.laps_led_per_start = rate(row, 'laps_led', 'starts_with_lap_times');
  }
  return totals;
}

export const constructorDominance: Report = {
  title: 'Constructor dominance',
  description: 'Constructors by titles, then wins, then poles.',
  by: ['team'],
  headline: 'wins',
  usesLaps: true,
  figures: FIGURES,
  run: async (context) =>
    ranked(
      await records(context, ['team'], 'constructor'),
      (row) => -(Number(row.titles) * 1e8 + Number(row.wins) * 1e4 + Number(row.poles)),
    ),
};

export const driverDominance: Report = {
  title: 'Driver dominance',
  description: `Drivers by wins per start. A rank takes ${ENOUGH_STARTS} starts, or half as many as anyone has.`,
  by: ['driver', 'driver_name'],
  headline: 'win_pct',
  usesLaps: true,
  figures: FIGURES,
  async run(context) {
    const rows = await records(context, ['driver', 'driver_name'], 'driver');
    const enough = Math.min(ENOUGH_STARTS, Math.max(...rows.map((row) => Number(row.starts))) / 2);
    return ranked(rows, (row) =>
      Number(row.starts) >= enough ? -(numberIn(row, 'win_pct') ?? 0) : null,
    );
  },
};
