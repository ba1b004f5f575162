// Users' OpenF1 tables go through the conversion that `fetch` uses.
import { dirname } from 'node:path';
import { groupBy, indexBy } from '../../../../common/collections.ts';
import { isCarNumber } from '../../../../racing/drivers.ts';
import { isRace } from '../../../../racing/sessions.ts';
import { lapValues } from '../../../../timing/laps/lap-values.ts';
import { NOTHING_OFFICIAL } from '../../../../timing/laps/official.ts';
import { forgetDeadDrs } from '../../../../timing/laps/telemetry-means.ts';
import { addMeans } from '../../../../timing/openf1/car-data.ts';
import {
  listedDrivers,
  openf1Laps,
  type Openf1Lap,
} from '../../../../timing/openf1/openf1-laps.ts';
import type { Openf1Row } from '../../../../timing/openf1/tables.ts';
import { nameOf } from '../../../identify/identify.ts';
import type { Input } from '../../../read/input.ts';
import { placeOf, type IssueLog } from '../../../read/issues.ts';
import type { RecordOf } from '../../../read/layout.ts';
import type { SourceLap } from '../layouts/laps.ts';
import { OPENF1_FILES, openf1LapsFile, type OPENF1_LAP_FIELDS } from '../layouts/openf1.ts';
import type { TimedSession } from '../sessions/find-sessions.ts';

type LapRow = RecordOf<typeof OPENF1_LAP_FIELDS>;
type SideName = Exclude<keyof typeof OPENF1_FILES, 'meetings' | 'sessions'>;

/** A row goes with the laps of its session's key or, where either side has none, with those beside it. */
function sideRows<Name extends SideName>(input: Input, name: Name, lap: LapRow): Openf1Row<Name>[] {
  const rows = input
    .of<(typeof OPENF1_FILES)['weather']['fields']>(OPENF1_FILES[name] as never)
    .flatMap(({ file, rows }) => {
      const isBeside = dirname(file.absolutePath) === dirname(lap.file.absolutePath);
      const keys = new Set(rows.map(({ sessionKey }) => sessionKey));
      if (lap.sessionKey === null || keys.has(null)) return isBeside && keys.size === 1 ? rows : [];
      return keys.has(lap.sessionKey)
        ? rows.filter(({ sessionKey }) => sessionKey === lap.sessionKey)
        : [];
    });
  return rows as unknown as Openf1Row<Name>[];
}

function accountForDropped(
  rows: readonly LapRow[],
  laps: readonly Openf1Lap[],
  log: IssueLog,
): void {
  const keyOf = (row: Openf1Row<'laps'> | null): string => `${row?.carNumber} ${row?.lapNumber}`;
  const kept = indexBy(
    laps.map(({ row }) => row as LapRow | null),
    keyOf,
  );
  for (const row of rows) {
    const twin = kept.get(keyOf(row));
    if (!twin)
      log.record(
        'not_a_lap',
        row,
        'it is the way back to the pits, or a lap that was never begun.',
      );
    else if (twin !== row)
      log.record('repeat', row, `the lap is at ${placeOf(twin)} too, which is no less complete.`);
  }
}

function converted(
  rows: readonly [LapRow, ...LapRow[]],
  { event }: TimedSession,
  input: Input,
  log: IssueLog,
): SourceLap[] {
  const side = <Name extends SideName>(name: Name): Openf1Row<Name>[] =>
    sideRows(input, name, rows[0]);
  for (const row of rows) row.carNumber ??= row.driver;
  const nonStarters = side('session_result').flatMap(
    (row) => (row.isNonStarter && row.carNumber) || [],
  );
  const tables = {
    laps: rows,
    stints: side('stints'),
    pit: side('pit'),
    race_control: side('race_control'),
    weather: side('weather'),
    drivers: side('drivers'),
  };
  const { laps, warnings, zeroUtcMs } = openf1Laps(tables, event.kind, {
    ...NOTHING_OFFICIAL,
    nonStarters: new Set(nonStarters),
  });
  const lapsByCar = groupBy(laps, ({ carNumber }) => carNumber);
  for (const [car, samples] of groupBy(side('car_data'), ({ carNumber }) => carNumber))
    addMeans(lapsByCar.get(car ?? '') ?? [], samples, zeroUtcMs);
  forgetDeadDrs(laps);
  accountForDropped(rows, laps, log);

  const { path } = rows[0].file;
  for (const warning of warnings) log.warn(`${path}, ${nameOf(event)}: ${warning}.`);
  if (isRace(event.kind) && laps.some(({ number }) => number === 1))
    log.warn(
      'OpenF1 only estimates lap 1 of a race, so that has no time. "f1dw update" takes the true one from Jolpica.',
    );
  const listed = listedDrivers(tables.drivers);
  return laps.flatMap((lap) => {
    const row = lap.row as LapRow | null;
    if (!row) return [];
    const { code = null, team = null } = listed.get(lap.carNumber) ?? {};
    // What the conversion does not know, a column that the user joined may.
    const known = Object.entries(lapValues(lap)).filter(
      ([name, value]) => value !== null || /Ms$/.test(name),
    );
    return {
      ...row,
      ...Object.fromEntries(known),
      driver: isCarNumber(row.driver) ? (code ?? row.driver) : row.driver,
      team: row.team ?? team,
      source: 'openf1',
    };
  });
}

/** Puts true laps in place of the session's rows from OpenF1. */
export function convertOpenf1(session: TimedSession, input: Input, log: IssueLog): void {
  const files = new Set(
    session.tables
      .filter(({ layout }) => layout.name === openf1LapsFile.name)
      .map(({ file }) => file),
  );
  if (files.size === 0) return;
  const [first, ...rest] = session.laps.filter(({ file }) => files.has(file)) as LapRow[];
  if (!first) return;
  session.laps = [
    ...session.laps.filter(({ file }) => !files.has(file)),
    ...converted([first, ...rest], session, input, log),
  ];
}
