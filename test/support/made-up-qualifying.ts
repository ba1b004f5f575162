// A made-up qualifying as the live feed tells it. Car N is always Nth, with 1:25, 1:24 or 1:23 and N hundredths.
import { clockTime } from '../../common/time.ts';
import { secondsOf, sessionInfo, utcAt } from './made-up-live.ts';

/** Moments of it, in seconds. Each part has 100, and its cars set their times one a second from its 30th. */
export const QUALIFYING_AT = {
  flagOfQ1: 165,
  q2Announced: 202,
  redFlagInQ2: 217,
  twoTimesInQ2: 232,
};

export function madeUpQualifying({
  entries = [20, 15, 10],
  isAnnounced = true,
  name = 'Qualifying',
} = {}) {
  const at = (seconds, topic, change) => [topic, change, utcAt(seconds)];
  const status = (seconds, Status) => at(seconds, 'SessionStatus', { Status });
  const upTo = (count) => Array.from({ length: count }, (_, before) => before + 1);
  const byCar = (entry) => Object.fromEntries(upTo(entries[0]).map((car) => [car, entry(car)]));
  const timeOf = (car, index) => {
    const Value = clockTime(85 - index + car / 100);
    const TimeDiffToFastest = car === 1 ? '' : `+${((car - 1) / 100).toFixed(3)}`;
    return { BestLapTimes: { [index]: { Value } }, Stats: { [index]: { TimeDiffToFastest } } };
  };
  const parts = entries.flatMap((cars, index) => {
    const fromS = 100 * (index + 1);
    const Lines = byCar((car) => ({ KnockedOut: car > cars }));
    return [
      at(fromS, 'TimingData', { SessionPart: index + 1, Lines }),
      status(fromS + 5, 'Inactive'),
      status(fromS + 10, 'Started'),
      ...(index === 1 ? [status(fromS + 15, 'Aborted'), status(fromS + 20, 'Started')] : []),
      ...upTo(cars).map((car) =>
        at(fromS + 29 + car, 'TimingData', { Lines: { [car]: timeOf(car, index) } }),
      ),
      status(fromS + 60, 'Finished'),
    ];
  });
  return [
    at(0, 'SessionInfo', sessionInfo(name)),
    at(
      0,
      'DriverList',
      byCar((car) => ({ Tla: `C${car}`, TeamName: 'Test Team' })),
    ),
    at(0, 'TimingData', {
      ...(isAnnounced && { NoEntries: entries }),
      Lines: byCar((car) => ({ Position: String(car), InPit: true })),
    }),
    ...upTo(37).map((beat) => at(beat * 10, 'Heartbeat', {})),
    ...parts,
    status(370, 'Finalised'),
    status(1500, 'Ends'),
  ].sort((a, b) => secondsOf(a) - secondsOf(b));
}
