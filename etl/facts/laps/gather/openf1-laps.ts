// Users' OpenF1 tables go through the conversion that `fetch` uses.
import { fillUnknown, groupBy, indexBy, isKnown } from '../../../../common/collections.ts';
import { isCarNumber } from '../../../../racing/drivers.ts';
import { isRace } from '../../../../racing/sessions.ts';
import type { ListedDriver } from '../../../../timing/laps/entrants.ts';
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
import { nameOf, type SessionEvent } from '../../../identify/identify.ts';
import type { InputFile } from '../../../read/input-file.ts';
import { folderOf, type Input } from '../../../read/input.ts';
import { placeOf, type IssueLog } from '../../../read/issues.ts';
import type { SourceMessage } from '../layouts/fastf1.ts';
import type { SourceLap } from '../layouts/laps.ts';
import { OPENF1_FILES, type Openf1LapRecord } from '../layouts/openf1.ts';

/** A row goes with the laps of its session's key or, where either side has none, with those beside it. */
function sideRows<SideRow extends { sessionKey: number | null }>(
  tables: readonly { file: InputFile; rows: SideRow[] }[],
  lap: Openf1LapRecord,
): SideRow[] {
  return tables.flatMap(({ file, rows }) => {
    const keys = new Set(rows.map(({ sessionKey }) => sessionKey));
    if (lap.sessionKey !== null && !keys.has(null))
      return rows.filter(({ sessionKey }) => sessionKey === lap.sessionKey);
    return folderOf(file) === folderOf(lap.file) && keys.size === 1 ? rows : [];
  });
}

/** Logs the records that became no lap. `kept` are those that did. */
function accountForDropped(
  records: readonly Openf1LapRecord[],
  kept: readonly Openf1LapRecord[],
  log: IssueLog,
): void {
  const keyOf = ({ carNumber, lapNumber }: Openf1LapRecord): string => `${carNumber} ${lapNumber}`;
  const byKey = indexBy(kept, keyOf);
  for (const record of records) {
    const twin = byKey.get(keyOf(record));
    if (!twin)
      log.record(
        'not_a_lap',
        record,
        'it is the way back to the pits, or a lap that was never begun.',
      );
    else if (twin !== record)
      log.record(
        'repeat',
        record,
        `the lap is at ${placeOf(twin)} too, which is no less complete.`,
      );
  }
}

/** The conversion's times stand, known or not. Whatever else it does not know, a column that the user joined may. */
function sourceLapOf(record: Openf1LapRecord, lap: Openf1Lap, listed?: ListedDriver): SourceLap {
  const values = lapValues(lap);
  const { lapTimeMs, sector1Ms, sector2Ms, sector3Ms, pitInMs, pitOutMs } = values;
  return {
    ...fillUnknown<SourceLap>({ ...record, ...values }, record),
    lapTimeMs,
    sector1Ms,
    sector2Ms,
    sector3Ms,
    pitInMs,
    pitOutMs,
    driver: isCarNumber(record.driver) ? (listed?.code ?? record.driver) : record.driver,
    driverNumber: record.driverNumber ?? lap.carNumber,
    team: record.team ?? listed?.team ?? null,
    source: 'openf1',
  };
}

/** The messages of the session that some of OpenF1's records are of. */
export function messagesFromOpenf1(
  [first]: readonly Openf1LapRecord[],
  input: Input,
): SourceMessage[] {
  const rows = first ? sideRows(input.of(OPENF1_FILES.race_control), first) : [];
  return rows.flatMap(({ file, line, atMs, lapNumber, message }) =>
    message === null ? [] : { file, line, utcMs: atMs, lapNumber, text: message },
  );
}

/** The true laps behind a session's records from OpenF1, which has extra rows, shifted numbers and its tyres elsewhere. */
export function lapsFromOpenf1(
  records: readonly Openf1LapRecord[],
  event: SessionEvent,
  input: Input,
  log: IssueLog,
): SourceLap[] {
  const [first] = records;
  if (!first) return [];
  for (const record of records) record.carNumber ??= record.driver;
  const tables = {
    laps: records,
    stints: sideRows(input.of(OPENF1_FILES.stints), first),
    pit: sideRows(input.of(OPENF1_FILES.pit), first),
    race_control: sideRows(input.of(OPENF1_FILES.race_control), first),
    weather: sideRows(input.of(OPENF1_FILES.weather), first),
    drivers: sideRows(input.of(OPENF1_FILES.drivers), first),
  };
  const nonStarters = sideRows(input.of(OPENF1_FILES.session_result), first).flatMap(
    (row) => (row.isNonStarter && row.carNumber) || [],
  );
  const official = { ...NOTHING_OFFICIAL, nonStarters: new Set(nonStarters) };
  const { laps, warnings, zeroUtcMs } = openf1Laps(tables, event.kind, official);
  const lapsByCar = groupBy(laps, ({ carNumber }) => carNumber);
  const carData = sideRows(input.of(OPENF1_FILES.car_data), first);
  for (const [car, samples] of groupBy(carData, ({ carNumber }) => carNumber))
    addMeans(lapsByCar.get(car ?? '') ?? [], samples, zeroUtcMs);
  forgetDeadDrs(laps);

  // Each lap points back at the row that it was made from, which is one of the records.
  const recordOf = new Map<Openf1Row<'laps'> | null, Openf1LapRecord>(
    records.map((one) => [one, one]),
  );
  accountForDropped(records, laps.map(({ row }) => recordOf.get(row)).filter(isKnown), log);
  for (const warning of warnings) log.warn(`${first.file.path}, ${nameOf(event)}: ${warning}.`);
  if (isRace(event.kind) && laps.some(({ number }) => number === 1))
    log.warn(
      'OpenF1 only estimates lap 1 of a race, so that has no time. "f1dw update" takes the true one from Jolpica.',
    );
  const listed = listedDrivers(tables.drivers);
  return laps.flatMap((lap) => {
    const record = recordOf.get(lap.row);
    return record ? sourceLapOf(record, lap, listed.get(lap.carNumber)) : [];
  });
}
