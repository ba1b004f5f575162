// Files of weather, results and messages say nothing of their session, so they are paired with laps
// by where they lie and what they are called.
import { basename, dirname } from 'node:path';
import { indexBy, isKnown } from '../../../../common/collections.ts';
import { isCarNumber } from '../../../../racing/drivers.ts';
import { sessionKindOf } from '../../../../racing/sessions.ts';
import { weekendsCalled } from '../../../../racing/weekend-names.ts';
import { EVENT_FILE_NAMES } from '../../../../timing/event-files.ts';
import { deletionsIn } from '../../../../timing/laps/deletions.ts';
import type { InputFile } from '../../../read/input-file.ts';
import { folderOf, subjectOf, type Input } from '../../../read/input.ts';
import type { IssueLog } from '../../../read/issues.ts';
import type { RecordOf } from '../../../read/layout.ts';
import type { EVENT_FIELDS } from '../../../read/racing-cells.ts';
import type { CsvTable } from '../../../read/table-body.ts';
import { driverOfFolder } from '../../../read/tracing-insights.ts';
import {
  fastf1Messages,
  fastf1Results,
  fastf1Weather,
  type SourceMessage,
} from '../layouts/fastf1.ts';
import type { SourceLap } from '../layouts/laps.ts';
import { AIR_FIELDS, DETAIL_FIELDS, lapDetailsFile } from '../layouts/readings.ts';
import type { TimedSession } from '../sessions/find-sessions.ts';

type WeatherReading = RecordOf<typeof fastf1Weather.fields>;
type Result = RecordOf<typeof fastf1Results.fields>;

function isAbout(row: RecordOf<typeof EVENT_FIELDS>, { event }: TimedSession): boolean {
  const { weekend, kind } = event;
  const isCalled = (text: string): boolean =>
    weekendsCalled(text, [weekend], ({ names }) => names).weekends.length > 0 ||
    Number(text) === weekend.round;
  return (
    (row.season === null || row.season === weekend.season) &&
    (row.round === null || weekend.round === null || row.round === weekend.round) &&
    (row.grandPrix === null || isCalled(row.grandPrix)) &&
    (row.session === null || sessionKindOf(row.session, weekend.season) === kind)
  );
}

const isOurs = ({ file, columns }: Pick<CsvTable, 'file' | 'columns'>): boolean =>
  columns.has('session') && EVENT_FILE_NAMES.some((name) => name === basename(file.absolutePath));

/** The rows of `table` for each session that they can only belong to. */
function pair<Declared extends typeof EVENT_FIELDS>(
  table: CsvTable<Declared>,
  sessions: readonly TimedSession[],
  log: IssueLog,
): Map<TimedSession, RecordOf<Declared>[]> {
  const folder = dirname(table.file.absolutePath);
  const subject = subjectOf(table.file);
  // TracingInsights keeps each driver's laps in a folder below the session's other files.
  const isBeside = (file: InputFile): boolean =>
    folderOf(file) === folder ||
    (dirname(folderOf(file)) === folder && driverOfFolder(file) !== undefined);
  const having = (test: (lapsSubject: string) => boolean): TimedSession[] =>
    sessions.filter(({ tables }) =>
      tables.some(({ file }) => isBeside(file) && test(subjectOf(file))),
    );
  const named = having((other) => other === subject);
  const candidates = named.length > 0 ? named : having((other) => other === '' || subject === '');

  const paired = new Map<TimedSession, RecordOf<Declared>[]>(
    candidates.map((session) => [session, []]),
  );
  let used = 0;
  for (const row of table.rows) {
    const [only, another] = candidates.filter((session) =>
      isAbout(row as RecordOf<typeof EVENT_FIELDS>, session),
    );
    if (only && !another) used += Math.sign(paired.get(only)?.push(row) ?? 0);
  }
  // Our own files lie beside their laps. If none are there, they were passed over, which has been said.
  const isPassedOver = candidates.length === 0 && isOurs(table);
  if (used === 0 && table.rows.length > 0 && !isPassedOver) {
    log.warn(
      `${table.file.path} was not matched with a session. Put it in a folder with one session's laps, or name it after their file.`,
    );
  }
  return paired;
}

/** A lap takes the first reading made during it, else the last one before. */
function readingDuring(
  lap: SourceLap,
  byClock: readonly WeatherReading[],
): WeatherReading | undefined {
  const startMs = lap.startClockMs;
  if (startMs === null) return undefined;
  const endMs = startMs + (lap.lapTimeMs ?? 60_000);
  const next = byClock.find(({ clockMs }) => (clockMs ?? 0) >= startMs);
  return next && (next.clockMs ?? 0) <= endMs
    ? next
    : byClock.findLast(({ clockMs }) => (clockMs ?? 0) < startMs);
}

function fillFields(
  lap: SourceLap,
  from: Partial<Pick<SourceLap, keyof typeof DETAIL_FIELDS>> | undefined,
  fields: object,
): void {
  for (const name of Object.keys(fields) as (keyof typeof DETAIL_FIELDS)[])
    lap[name] ??= from?.[name] ?? null;
}

function addDetails(
  laps: readonly SourceLap[],
  details: readonly RecordOf<typeof lapDetailsFile.fields>[],
): void {
  const byLap = indexBy(details, ({ driver, lapNumber }) => `${driver} ${lapNumber}`);
  for (const lap of laps)
    fillFields(lap, byLap.get(`${lap.driver} ${lap.lapNumber}`), DETAIL_FIELDS);
}

function addWeather(laps: readonly SourceLap[], readings: readonly WeatherReading[]): void {
  const byLap = indexBy(readings, ({ driver, lapNumber }) => `${driver} ${lapNumber}`);
  const byClock = readings
    .filter(({ clockMs }) => isKnown(clockMs))
    .sort((a, b) => (a.clockMs ?? 0) - (b.clockMs ?? 0));
  for (const lap of laps) {
    const reading = byLap.get(`${lap.driver} ${lap.lapNumber}`) ?? readingDuring(lap, byClock);
    lap.isRaining ??= reading?.isRaining ?? null;
    lap.trackTempC ??= reading?.trackTempC ?? null;
    fillFields(lap, reading, AIR_FIELDS);
  }
}

function addEntrants(laps: readonly SourceLap[], results: readonly Result[]): void {
  const byNumber = indexBy(results, (row) => row.driverNumber);
  const byCode = indexBy(results, (row) => row.code);
  for (const lap of laps) {
    if (isCarNumber(lap.driver)) {
      lap.driverNumber = lap.driver;
      lap.driver = byNumber.get(lap.driver)?.code ?? lap.driver;
    }
    lap.team ??= byCode.get(lap.driver)?.team ?? null;
  }
}

function addDeletions(
  laps: readonly SourceLap[],
  texts: readonly string[],
  numbers: Map<string, string | null>,
): void {
  const reasonFor = deletionsIn(texts);
  for (const lap of laps.filter(({ isDeleted }) => isDeleted === null && texts.length > 0)) {
    const car = lap.driverNumber ?? numbers.get(lap.driver);
    if (!car) continue;
    lap.deletedReason = reasonFor(car, lap.lapTimeMs) ?? null;
    lap.isDeleted = lap.deletedReason !== null;
  }
}

/** Fills in what the laps lack from the files beside them, and returns each session's messages. */
export function addCompanions(
  input: Input,
  sessions: readonly TimedSession[],
  log: IssueLog,
): Map<TimedSession, SourceMessage[]> {
  const told = new Map<TimedSession, SourceMessage[]>();
  const numbers = new Map(sessions.map((session) => [session, new Map<string, string | null>()]));
  for (const table of input.of(fastf1Results)) {
    for (const [session, results] of pair(table, sessions, log)) {
      addEntrants(session.laps, results);
      for (const { code, driverNumber } of results) numbers.get(session)?.set(code, driverNumber);
    }
  }
  for (const table of input.of(fastf1Messages)) {
    for (const [session, messages] of pair(table, sessions, log)) {
      told.set(session, [...(told.get(session) ?? []), ...messages]);
      addDeletions(
        session.laps,
        messages.map(({ text }) => text),
        numbers.get(session) ?? new Map<string, null>(),
      );
    }
  }
  for (const table of input.of(fastf1Weather)) {
    for (const [session, readings] of pair(table, sessions, log))
      addWeather(session.laps, readings);
  }
  for (const table of input.of(lapDetailsFile))
    for (const [session, details] of pair(table, sessions, log)) addDetails(session.laps, details);
  return told;
}
