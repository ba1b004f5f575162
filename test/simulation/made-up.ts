// A made-up race whose best plans are known: the cars are far apart, and the tyres wear in straight lines.
import { Random } from '../../common/random.ts';
import { load } from '../../etl/load.ts';
import { lapsCsv } from '../support/fixtures.ts';
import { newDb, newFolder } from '../support/index.ts';

export const LAPS = 50;
export const PIT_LOSS_MS = 22_000;
export const TYRES = { S: { offsetMs: 0, wearMs: 120 }, H: { offsetMs: 600, wearMs: 50 } };
export const RACE = { season: 2023, grandPrix: 'Test' };

const NAMES = { S: 'SOFT', H: 'HARD', I: 'INTERMEDIATE' };

/** T01 leads. The last one retires on lap 30. */
const PLANS = [
  'S-8-H',
  'S-24-H',
  'S-12-H-36-S',
  'H-34-S',
  'S-15-H',
  'S-10-H-30-H',
  'H-28-S',
  'S-19-H',
  'H-20-S-38-S',
  'S-22-H',
];

/** What a plan's tyres and stops cost over the race. */
export function costMs(plan) {
  const words = plan.split('-');
  let totalMs = ((words.length - 1) / 2) * PIT_LOSS_MS;
  for (let at = 0; at < words.length; at += 2) {
    const laps = (words[at + 1] ?? LAPS) - (words[at - 1] ?? 0);
    const { offsetMs, wearMs } = TYRES[words[at]];
    totalMs += offsetMs * laps + (wearMs * laps * (laps + 1)) / 2;
  }
  return totalMs;
}

/** `flagLaps` are run under a VSC. */
export function madeUpRace({ flagLaps = [], changes = () => ({}) } = {}) {
  const random = new Random(11);
  return PLANS.flatMap((plan, behind) => {
    const words = plan.split('-');
    const stopLaps = words.filter((_, at) => at % 2).map(Number);
    const laps = behind === PLANS.length - 1 ? 30 : LAPS;
    return Array.from({ length: laps }, (_, before) => {
      const lapNumber = before + 1;
      const stint = stopLaps.filter((lap) => lap < lapNumber).length;
      const age = lapNumber - (stopLaps[stint - 1] ?? 0);
      const { offsetMs, wearMs } = TYRES[words[2 * stint]];
      const isIn = stopLaps.includes(lapNumber);
      const isOut = stint > 0 && age === 1;
      const isFlagged = flagLaps.includes(lapNumber);
      const racingMs =
        90_000 + 150 * behind - 55 * lapNumber + offsetMs + wearMs * age + random.noise(100);
      const lostMs = lapNumber === 1 ? 6000 * behind : isIn ? 3000 : isOut ? PIT_LOSS_MS - 3000 : 0;
      const lap = {
        driver: `T${String(behind + 1).padStart(2, '0')}`,
        team: `Team ${behind >> 1}`,
        grandPrix: 'Test Grand Prix',
        date: '2023-03-12 15:00:00',
        statusCodes: isFlagged ? '6' : '1',
        lapNumber,
        compound: NAMES[words[2 * stint]],
        tyreLifeLaps: age,
        lapTimeMs: Math.round((isFlagged ? 125_000 : racingMs) + lostMs),
        pitInMs: isIn ? lapNumber * 100_000 : null,
        pitOutMs: isOut ? before * 100_000 + 20_000 : null,
      };
      return { ...lap, ...changes(lap) };
    });
  });
}

export async function loaded(laps, db = newDb()) {
  await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(laps) })] });
  return db;
}
