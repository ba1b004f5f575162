// OpenF1's recorded replies in the real data.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { memoize } from '../../common/collections.ts';
import { realData } from './index.ts';

export const recordedText = (...path) => {
  const file = realData('openf1', ...path.map(String));
  return existsSync(file) ? gunzipSync(readFileSync(file)).toString() : null;
};

export const recorded = (key, name) => JSON.parse(recordedText(key, `${name}.json.gz`) ?? '[]');

/** Each recorded race, with its name and round by the schedule. */
export const recordedRaces = memoize(() => {
  const keys = readdirSync(realData('openf1'));
  return recorded('.', 'sessions')
    .filter(
      ({ session_key: key, session_name: name }) => name === 'Race' && keys.includes(`${key}`),
    )
    .map(({ session_key: key, year: season, date_start: date }) => {
      const schedule = JSON.parse(
        readFileSync(realData('mirror/schedule', `schedule_${season}.json`)),
      );
      const row = Object.keys(schedule.event_date).find(
        (at) =>
          Math.abs(Date.parse(schedule.session5_date[at]) - Date.parse(date)) < 2 * 86_400_000,
      );
      return { key, season, round: schedule.round_number[row], name: schedule.event_name[row] };
    });
});
