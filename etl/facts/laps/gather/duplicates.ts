import { placeOf, type IssueLog } from '../../../read/issues.ts';
import { EVENT_FIELDS } from '../../../read/racing-cells.ts';
import { LAP_FIELDS, type SourceLap } from '../layouts/laps.ts';

/** Which session a lap belongs to, and who drove it for whom, is settled however each row put it. */
const SETTLED = [
  'date',
  'localDate',
  'sessionKey',
  'source',
  'isProvisional',
  'driver',
  'driverName',
  'driverNumber',
  'ergastId',
  'team',
];

const FIELDS = Object.keys(LAP_FIELDS) as (keyof typeof LAP_FIELDS)[];

const COMPARED = FIELDS.filter((name) => !(name in EVENT_FIELDS) && !SETTLED.includes(name));

function firstDifference(a: SourceLap, b: SourceLap): (typeof COMPARED)[number] | undefined {
  return COMPARED.find((name) => {
    const x = a[name];
    const y = b[name];
    // A spreadsheet keeps only so many digits of a mean, and a time kept as seconds can lose its last one.
    return typeof x === 'number' && typeof y === 'number'
      ? Math.abs(x - y) > (name.endsWith('Ms') ? 1 : 1e-3)
      : x !== null && y !== null && x !== y;
  });
}

function addsUp({ lapTimeMs, sector1Ms, sector2Ms, sector3Ms }: SourceLap): boolean {
  return (
    lapTimeMs !== null && lapTimeMs === (sector1Ms ?? NaN) + (sector2Ms ?? NaN) + (sector3Ms ?? NaN)
  );
}

function contentOf(lap: SourceLap): string {
  return COMPARED.filter((name) => lap[name] !== null)
    .map((name) => `${name}=${JSON.stringify(lap[name])}`)
    .join(' ');
}

function totalMs({ lapTimeMs, sector1Ms, sector2Ms, sector3Ms }: SourceLap): number {
  return (lapTimeMs ?? 0) + (sector1Ms ?? 0) + (sector2Ms ?? 0) + (sector3Ms ?? 0);
}

function merged(versions: readonly SourceLap[], log: IssueLog): SourceLap | null {
  // A lost digit was cut off and not rounded, so the longer time is the true one.
  const [first, ...repeats] = versions.toSorted((a, b) => totalMs(b) - totalMs(a));
  if (!first) return null;
  for (const repeat of repeats) {
    log.record('repeat', repeat, `the row agrees with ${placeOf(first)}, and was merged with it.`);
    for (const name of FIELDS) (first as Record<typeof name, unknown>)[name] ??= repeat[name];
  }
  return first;
}

/** More versions of one lap than this are not compared pair by pair. */
const MOST_COMPARED = 20;

function conflictAmong(versions: readonly SourceLap[]): boolean {
  return versions.slice(0, MOST_COMPARED).some((a) => versions.some((b) => firstDifference(a, b)));
}

/**
 * One lap from all the rows that claim to be it. Rows that agree are merged. Of rows that conflict,
 * one is kept only on evidence, that its sectors add up, so that their order decides nothing.
 */
export function settleDuplicates(
  versions: readonly SourceLap[],
  log: IssueLog,
): { lap: SourceLap | null; conflicts: number } {
  if (!conflictAmong(versions)) return { lap: merged(versions, log), conflicts: 0 };
  const sound = versions.filter(addsUp);
  const kept = new Set(conflictAmong(sound) ? [] : sound);
  for (const lap of versions.filter((version) => !kept.has(version))) {
    const rival = versions.find((other) => firstDifference(lap, other)) ?? lap;
    const column = LAP_FIELDS[firstDifference(lap, rival) ?? 'lapNumber'].headers[0] ?? null;
    log.record(
      'set_aside',
      lap,
      `lap ${lap.lapNumber} of ${lap.driver} has a conflicting duplicate at ${placeOf(rival)}. Remove the wrong row.`,
      column,
      contentOf(lap),
    );
  }
  return { lap: merged([...kept], log), conflicts: 1 };
}
