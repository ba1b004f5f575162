// Any order of loads, under any usual names, gives the same warehouse or a refusal.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../../common/errors.ts';
import { load } from '../../etl/load.ts';
import { calendarDump } from '../history/made-up-dump.ts';
import { fastf1Csv, madeUpLaps } from '../support/fixtures.ts';
import { newDb, newFolder, sql } from '../support/index.ts';

const AUSTRIA = ['Austria', 'Spielberg', 'Red Bull Ring'];
// The names of a double-header's second race include those that fit only its first.
const SESSIONS = [
  ['2020-07-05', 1, 'Austrian Grand Prix', 'race', '2020-07-05 13:13:00', AUSTRIA],
  ['2020-07-05', 1, 'Austrian Grand Prix', 'qualifying', '2020-07-04 13:01:00', AUSTRIA],
  ['2020-07-12', 2, 'Styrian Grand Prix', 'race', '2020-07-12 13:13:00', ['Styria', ...AUSTRIA]],
  [
    '2020-11-01',
    13,
    'Emilia Romagna Grand Prix',
    'race',
    '2020-11-01 12:13:00',
    ['Imola', 'Emilia-Romagna'],
  ],
].map(([day, round, name, kind, start, others], index) => ({
  day,
  round,
  name,
  kind,
  start,
  names: [name, ...others],
  laps: index + 2,
}));
const DRIVERS = [
  ['NOR', 'SAI'],
  ['4', '55'],
  ['Lando Norris', 'Carlos Sainz'],
  ['norris', 'sainz'],
];
const HISTORY = calendarDump(
  SESSIONS.filter(({ kind }) => kind === 'race').map(({ round, name, day }) => [
    2020,
    round,
    name,
    day,
  ]),
);

const loadOf = (session) =>
  fc
    .record({
      name: fc.constantFrom(...session.names),
      drivers: fc.constantFrom(...DRIVERS),
      toldBy: fc.constantFrom('column', 'flags', 'path', 'date'),
      isDated: fc.boolean(),
    })
    .map(({ name, drivers, toldBy, isDated }) => {
      const { kind, start } = session;
      // Without a date, nothing can show that "Austria" was meant for Styria.
      const isMisnamed = name === 'Austria' && session.round === 2;
      const date = isDated || toldBy === 'date' || isMisnamed ? start : null;
      const laps = madeUpLaps({ date, y: 2020, e: name, s: kind }, { drivers, laps: session.laps });
      const csv = fastf1Csv(
        laps,
        toldBy === 'column' ? { y: 'Year', e: 'Event', s: 'Session' } : {},
      );
      return {
        session,
        files: { [toldBy === 'path' ? `2020/${name}/${kind}.csv` : 'laps.csv']: csv },
        flags: toldBy === 'flags' ? { season: 2020, grandPrix: name, session: kind } : {},
        mayBeRefused:
          isMisnamed || (date === null && ['Spielberg', 'Red Bull Ring'].includes(name)),
      };
    });

const STATE = `SELECT round, name, kind, race_date, label, COUNT(*) AS laps FROM fact_lap JOIN dim_driver USING (driver_key)
  JOIN dim_session USING (session_key) JOIN dim_grand_prix g ON g.grand_prix_key = fact_lap.grand_prix_key GROUP BY ALL`;

test('no order of loads and no name loses or doubles a lap', async () => {
  const step = fc.oneof(...SESSIONS.map(loadOf), fc.constant({ files: HISTORY }));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 3, maxLength: 6 }), async (steps) => {
      const [db, accepted] = [newDb(), new Set()];
      let isStored = false;
      for (const { session, files, flags, mayBeRefused } of steps) {
        try {
          await load({ db, paths: [newFolder(files)], ...flags });
          isStored = true;
          if (session) accepted.add(session);
        } catch (error) {
          if (!(error instanceof UserError && mayBeRefused)) throw error;
        }
      }
      const expected = [...accepted].flatMap(({ round, name, kind, day, laps }) =>
        ['NOR', 'SAI'].map((driver) => [round, name, kind, day, driver, laps].join()),
      );
      const rows = isStored ? await sql(db, STATE) : [];
      expect(rows.map((row) => Object.values(row).join()).sort()).toEqual(expected.sort());
    }),
    { numRuns: 15 },
  );
});
