import { groupBy, isKnown } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { numberIn } from '../query/rows.ts';
import { figure, ranked, rate, ratio, WITHOUT_LAPS, type Report } from './report.ts';

const MEASURES = [
  'points',
  'races',
  'car_starts',
  'wins',
  'podiums',
  'grid_to_finish_avg',
  'positions_gained',
  'positions_lost',
  'laps_led',
  'races_with_laps',
];

function seasonReport(title: string, whose: string, by: string[]): Report {
  return {
    title,
    description: `Each ${whose}'s season, by points scored.`,
    by: ['season', ...by],
    headline: 'points',
    usesLaps: true,
    isOfOneSeason: true,
    figures: {
      points: figure(
        'Points',
        'All that were scored, sprints and half points included. Until 1990, not all of them counted for the title.',
        'points',
      ),
      races: figure('Races', 'Grands Prix entered.'),
      points_per_race: figure('Points per race', 'Per Grand Prix entered.', 'points'),
      points_share_pct: figure(
        "Share of the leader's",
        "Points as a share of the season's highest.",
        '%',
      ),
      wins: figure('Wins', 'Grands Prix won.'),
      podiums: figure('Podiums', 'Places on the podium.'),
      podium_pct: figure('Podium rate', 'Podiums per car that started.', '%'),
      grid_to_finish: {
        ...figure(
          'Grid to finish',
          'Mean of position minus grid: negative is places gained. Without starts from the pit lane.',
          'places',
        ),
        format: 'gap',
      },
      positions_gained: figure(
        'Places won',
        'Between laps, pit stops included.',
        'places',
        WITHOUT_LAPS,
      ),
      positions_lost: figure('Places lost', 'Between laps.', 'places'),
      positions_gained_per_race: figure(
        'Places won per race',
        'Per race with a timed lap.',
        'places',
      ),
      positions_lost_per_race: figure(
        'Places lost per race',
        'Per race with a timed lap.',
        'places',
      ),
      laps_led: figure('Laps led', 'Laps ended in the lead.', 'laps', WITHOUT_LAPS),
      laps_led_pct: figure('Share of laps led', "Of all the season's laps.", '%'),
    },

    async run({ ask }) {
      const seasons = groupBy(
        await ask('results', MEASURES, ['season', ...by]),
        ({ season }) => season,
      );
      return [...seasons.values()].flatMap((rows) => {
        const known = (name: string): number[] =>
          rows.map((row) => numberIn(row, name)).filter(isKnown);
        const mostPoints = Math.max(0, ...known('points'));
        const allLaps = sum(known('laps_led'));
        for (const row of rows) {
          row.points_per_race = rate(row, 'points', 'races');
          row.points_share_pct = ratio(numberIn(row, 'points'), mostPoints, 100);
          row.podium_pct = rate(row, 'podiums', 'car_starts', 100);
          row.grid_to_finish = numberIn(row, 'grid_to_finish_avg');
          row.positions_gained_per_race = rate(row, 'positions_gained', 'races_with_laps');
          row.positions_lost_per_race = rate(row, 'positions_lost', 'races_with_laps');
          row.laps_led_pct = ratio(numberIn(row, 'laps_led'), allLaps, 100);
        }
        return ranked(rows, (row) => ratio(numberIn(row, 'points'), -1));
      });
    },
  };
}

export const driverSeason = seasonReport("Drivers' season", 'driver', ['driver', 'driver_name']);
export const constructorSeason = seasonReport("Constructors' season", 'constructor', ['team']);
