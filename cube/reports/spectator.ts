import { indexBy } from '../../common/collections.ts';
import { numberIn } from '../query/rows.ts';
import {
  byCause,
  CAUSE_MEASURES,
  figure,
  rankedOnAll,
  rate,
  WITHOUT_CAUSES,
  WITHOUT_LAPS,
  type Report,
} from './report.ts';

/** A season needs lap times for this share of its races, or its places won are too low to rank. */
const ENOUGH_RACES_SHARE = 0.8;

export const spectator: Report = {
  title: 'Best season to watch',
  description:
    'Seasons by places won between laps, different championship leaders and different winners.',
  by: ['season'],
  headline: 'positions_gained',
  figures: {
    positions_gained: figure(
      'Places won',
      'Between laps, pit stops included.',
      'places',
      WITHOUT_LAPS,
    ),
    leaders: figure('Leaders', 'Different drivers who led the championship.'),
    winners: figure('Winners', 'Different drivers who won a Grand Prix.'),
    races: figure('Races', 'Grands Prix run.'),
    retirements: figure('Retirements', 'Starts that ended early.'),
    accidents: figure('Accidents', 'Those by accident.', 'count', WITHOUT_CAUSES),
  },

  async run({ ask }) {
    const leaders = indexBy(
      await ask('standings', ['leaders'], ['season'], ['position=1']),
      ({ season }) => season,
    );
    const rows = await ask(
      'results',
      [
        'positions_gained',
        'winners',
        'races',
        'starts_with_lap_times',
        'accidents',
        ...CAUSE_MEASURES,
      ],
      ['season'],
    );
    for (const row of rows) {
      if ((rate(row, 'starts_with_lap_times', 'races') ?? 0) < ENOUGH_RACES_SHARE)
        row.positions_gained = null;
      row.leaders = numberIn(leaders.get(row.season), 'leaders');
      row.accidents = byCause(row, 'accidents');
    }
    return rankedOnAll(rows, { positions_gained: -1, leaders: -1, winners: -1 });
  },
};
