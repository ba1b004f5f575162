import { groupBy, indexBy } from '../../common/collections.ts';
import { numberIn } from '../query/rows.ts';
import {
  byCause,
  CAUSE_MEASURES,
  figure,
  rankedOnAll,
  rate,
  ratio,
  spanText,
  WITHOUT_CAUSES,
  type Report,
} from './report.ts';

export const worstSeason: Report = {
  title: 'Worst season',
  description:
    "A constructor's seasons, the worst first, by its share of the leader's points, its mechanical retirements and its pit stops.",
  by: ['season', 'team'],
  headline: 'points_share_pct',
  needsTeam: true,
  figures: {
    points: figure('Points', 'All that its cars scored.', 'points'),
    points_share_pct: figure(
      "Share of the leader's points",
      'Comparable across systems of points.',
      '%',
    ),
    wins: figure('Wins', 'Grands Prix won.'),
    car_starts: figure('Car starts', 'Starts of all its cars.'),
    mechanical_retirements: figure(
      'Mechanical retirements',
      'Starts ended by a failure of the car.',
      'count',
      WITHOUT_CAUSES,
    ),
    mechanical_pct: figure(
      'Mechanical rate',
      'Mechanical retirements per car start.',
      '%',
      WITHOUT_CAUSES,
    ),
    pit_time: {
      ...figure(
        'Pit-lane time',
        'Median of its stops, without those over 120 s.',
        's',
        'in a season without pit stops on record, as in all before 1994',
      ),
      format: 'time',
    },
  },

  async run({ ask, team }) {
    const ofTeam = [`team==${team}`];
    const field = groupBy(
      await ask('results', ['points'], ['season', 'team']),
      ({ season }) => season,
    );
    const causes = indexBy(
      await ask('results', CAUSE_MEASURES, ['season']),
      ({ season }) => season,
    );
    const stops = indexBy(
      await ask('pit_stops', ['pit_time_median'], ['season'], ofTeam),
      ({ season }) => season,
    );
    const rows = await ask(
      'results',
      ['points', 'wins', 'car_starts', 'mechanical_retirements'],
      ['season', 'team'],
      ofTeam,
    );
    for (const row of rows) {
      const mostPoints = Math.max(
        0,
        ...(field.get(row.season) ?? []).map(({ points }) => Number(points)),
      );
      row.points_share_pct = ratio(numberIn(row, 'points'), mostPoints, 100);
      row.mechanical_retirements = byCause(
        { ...causes.get(row.season), ...row },
        'mechanical_retirements',
      );
      row.mechanical_pct = rate(row, 'mechanical_retirements', 'car_starts', 100);
      row.pit_time = numberIn(stops.get(row.season), 'pit_time_median');
    }
    return rankedOnAll(rows, { points_share_pct: 1, mechanical_pct: -1, pit_time: -1 });
  },

  async whyEmpty({ seasonsWith, team }) {
    const raced = spanText(await seasonsWith([`team==${team}`]));
    return {
      code: 'filters_exclude',
      message: `${team} has no results in these seasons. Those that are loaded are from ${raced}.`,
    };
  },
};
