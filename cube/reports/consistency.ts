import { mean } from '../../common/statistics.ts';
import { FIRST_SEASON_OF_LAPS } from '../../racing/sessions.ts';
import { notInSource, notLoaded, UPDATE_HISTORY } from '../coverage/causes.ts';
import { numberIn } from '../query/rows.ts';
import {
  figure,
  ranked,
  rate,
  ratio,
  spanText,
  WITHOUT_FASTEST_LAPS,
  type Report,
} from './report.ts';

const BY = ['driver', 'driver_name'];
const WITH_LAPS = ['timed_laps>0'];

export const consistency: Report = {
  title: 'Consistency',
  description:
    'How near a driver lapped to his own fastest lap, among drivers with at least the mean number of laps.',
  by: BY,
  headline: 'gap_pct',
  usesLaps: true,
  isOfOneSeason: true,
  needs: WITH_LAPS,
  figures: {
    gap_pct: {
      ...figure(
        'Gap race by race',
        "The median, over his races, of the gap as a share of that race's fastest lap. It does not depend on which circuits he lapped most.",
        '%',
      ),
      format: 'gap',
    },
    gap: {
      ...figure(
        'Gap',
        'His mean lap minus his mean fastest lap. A race without a fastest lap is left out of the latter.',
        's',
      ),
      format: 'time',
    },
    mean_lap: { ...figure('Mean lap', 'Mean of all his laps.', 's'), format: 'time' },
    mean_fastest_lap: {
      ...figure(
        'Mean fastest lap',
        'Mean of his fastest lap of each race.',
        's',
        WITHOUT_FASTEST_LAPS,
      ),
      format: 'time',
    },
    laps: figure('Laps', 'Laps with a time.', 'laps'),
  },

  async run({ ask }) {
    const drivers = await ask(
      'results',
      ['timed_laps', 'timed_laps_time', 'fastest_lap_avg', 'lap_gap_median'],
      BY,
      // The fastest laps must be those of the races whose other laps are known.
      [...WITH_LAPS, { member: 'timed_laps', op: 'counted' }],
    );
    const enoughLaps = mean(drivers.map((row) => Number(row.timed_laps))) ?? 0;
    const rows = drivers
      .filter((row) => Number(row.timed_laps) >= enoughLaps)
      .map((row) => {
        const meanLap = rate(row, 'timed_laps_time', 'timed_laps');
        const fastest = numberIn(row, 'fastest_lap_avg');
        const gap = meanLap && fastest && ratio(Math.abs(meanLap - fastest), 1);
        return {
          ...row,
          gap_pct: numberIn(row, 'lap_gap_median'),
          gap,
          mean_lap: meanLap,
          mean_fastest_lap: fastest,
          laps: numberIn(row, 'timed_laps'),
        };
      });
    return ranked(rows, (row) => numberIn(row, 'gap_pct'));
  },

  async whyEmpty({ ask, seasonsWith }) {
    const chosen = (await ask('results', [], ['season'])).map(({ season }) => Number(season));
    if (Math.max(...chosen) < FIRST_SEASON_OF_LAPS)
      return notInSource(`No source has the lap times of races before ${FIRST_SEASON_OF_LAPS}.`);
    const lack = `The loaded history has no lap times of ${spanText(chosen)}.`;
    const timed = await seasonsWith(WITH_LAPS);
    if (timed.length > 0)
      return { code: 'not_loaded', message: `${lack} It has those of ${spanText(timed)}.` };
    const advice = notLoaded(UPDATE_HISTORY, 'them');
    return { ...advice, message: `${lack} ${advice.message}` };
  },
};
