import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../../common/statistics.ts';
import { cleanSession } from '../../../etl/facts/laps/rules/clean-session.ts';
import { load } from '../../../etl/load.ts';
import { lapsCsv, madeUpLaps } from '../../support/fixtures.ts';
import { dump, newDb, newFolder, slowTest } from '../../support/index.ts';

const maybe = (min, max) => fc.option(fc.integer({ min, max }), { freq: 4 });
const lap = fc.record({
  lapNumber: fc.integer({ min: 1, max: 9 }),
  lapTimeMs: maybe(60_000, 130_000),
  sector1Ms: maybe(20_000, 40_000),
  sector2Ms: maybe(20_000, 40_000),
  sector3Ms: maybe(20_000, 40_000),
  speedS1Kph: maybe(100, 330),
  speedS2Kph: maybe(100, 330),
  speedFlKph: maybe(100, 330),
  speedLsKph: maybe(100, 330),
  pitInMs: fc.constantFrom(null, null, null, 1000),
  pitOutMs: fc.constantFrom(null, null, null, 25_000),
  statusCodes: fc.constantFrom('1', '1', '12', '41', null),
  compound: fc.constantFrom('SOFT', 'HARD', null),
  tyreLifeLaps: maybe(1, 9),
  stint: fc.constant(null),
});
const laps = fc
  .uniqueArray(lap, { selector: (one) => one.lapNumber, minLength: 1, maxLength: 8 })
  .map((all) => all.sort((a, b) => a.lapNumber - b.lapNumber));
const runs = fc
  .array(laps, { minLength: 2, maxLength: 5 })
  .map((all) => all.map((own, driverKey) => ({ driverKey, teamKey: driverKey >> 1, laps: own })));

test("two teammates' deltas cancel out", () => {
  fc.assert(
    fc.property(runs, (session) => {
      const cleaned = cleanSession(session, true);
      for (const time of ['lapTimeMs', 'sector1Ms', 'sector2Ms', 'sector3Ms'])
        expect(sum(cleaned.map(({ deltas }) => deltas[time] ?? 0))).toBe(0);
    }),
  );
});

test('no lap is dropped, no measured time changes, and filled times add up', () => {
  fc.assert(
    fc.property(runs, (session) => {
      const cleaned = cleanSession(session, true);
      expect(cleaned).toHaveLength(sum(session.map((run) => run.laps.length)));
      for (const { asRead: source, times } of cleaned.map(({ lap: own }) => own)) {
        const changed = Object.keys(times).filter((name) => times[name] !== source[name]);
        if (changed.length === 0) continue;
        expect(changed.map((name) => source[name])).toEqual([null]);
        expect(times.sector1Ms + times.sector2Ms + times.sector3Ms).toBe(times.lapTimeMs);
      }
    }),
  );
});

test('nothing but deltas passes between drivers', () => {
  fc.assert(
    fc.property(runs, (session) => {
      const alone = session.flatMap((run) => cleanSession([run], true));
      expect(cleanSession(session, true).map(({ lap: own }) => own)).toEqual(
        alone.map(({ lap: own }) => own),
      );
    }),
  );
});

const race = (date, grandPrix) =>
  runs.map((session) =>
    session.flatMap((run) =>
      run.laps.map((one) => ({
        ...madeUpLaps()[0],
        ...one,
        date,
        grandPrix,
        driver: `D${run.driverKey}`,
        team: `T${run.teamKey}`,
      })),
    ),
  );
const twoRaces = fc.tuple(
  race('2023-03-05 15:00:00', 'First Grand Prix'),
  race('2023-03-19 15:00:00', 'Second Grand Prix'),
);

async function loaded(rows) {
  const db = newDb();
  await load({ db, paths: [newFolder({ 'laps.csv': lapsCsv(rows) })] });
  return dump(db);
}

slowTest('row order changes nothing, keys included', async () => {
  const shuffled = twoRaces
    .map((races) => races.flat())
    .chain((rows) =>
      fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })),
    );
  await fc.assert(
    fc.asyncProperty(
      shuffled,
      async ([rows, mixed]) => void expect(await loaded(mixed)).toEqual(await loaded(rows)),
    ),
    { numRuns: 5 },
  );
});

slowTest('nothing passes between races', async () => {
  await fc.assert(
    fc.asyncProperty(twoRaces, async ([first, second]) => {
      const together = (await loaded([...second, ...first])).fact_lap.filter(
        (row) => row.session_key === 1,
      );
      expect(together).toEqual((await loaded(first)).fact_lap);
    }),
    { numRuns: 5 },
  );
});
