// Timed laps. A lap is read by a layout, finds its session, is completed from the files beside it,
// gets its keys, and goes through the rules, which make its row of fact_lap.
import { isKnown } from '../../../common/collections.ts';
import { isRace } from '../../../racing/sessions.ts';
import { rowOf, type Row, type RowOf } from '../../../schema/table.ts';
import { factLap, type LATER_READINGS } from '../../../schema/tables/fact-lap.ts';
import type { Calendar } from '../../identify/calendar.ts';
import { nameOf } from '../../identify/identify.ts';
import type { InputFile } from '../../read/input-file.ts';
import type { IssueLog } from '../../read/issues.ts';
import { contentHash, type FactBatch } from '../batch.ts';
import type { FactKind, FactPlan, Part, SessionInInput } from '../kind.ts';
import { gather, type GatheredSession } from './gather/gather.ts';
import { fastf1Messages, fastf1Results, fastf1Weather } from './layouts/fastf1.ts';
import { LAP_LAYOUTS, lapTablesIn, type SourceLap } from './layouts/laps.ts';
import { OPENF1_SIDE_LAYOUTS, openf1LapsFile } from './layouts/openf1.ts';
import { lapDetailsFile } from './layouts/readings.ts';
import { driversFile, grandsPrixFile, teamsFile, trackStatusFile } from './layouts/side-files.ts';
import { leaderlessLaps } from './leaderless.ts';
import { messageBatch } from './messages.ts';
import { refuseIfMostlySetAside } from './mostly-set-aside.ts';
import { resolveLaps, type ResolvedSession } from './resolve.ts';
import { cleanSession } from './rules/clean-session.ts';
import { lapRow } from './rules/lap-row.ts';
import { findSessions } from './sessions/find-sessions.ts';
import { addOpenf1Events } from './sessions/openf1-events.ts';
import { sessionsKeptAsStored, withWhatTheyLack } from './versions/against-stored.ts';

/** The most that its column holds, which is 24 days. */
const LONGEST_CLOCK_MS = 2 ** 31;

function warnOfLeaderless({ event, laps, tables }: GatheredSession, log: IssueLog): void {
  const numbers = leaderlessLaps(laps);
  if (numbers.length === 0) return;
  log.warn(
    `In ${nameOf(event)}, ${tables[0].file.path} has no leader on lap ${numbers.join(', ')}, though its cars fill every place on the other laps. Those positions are loaded as they are, and may be wrong.`,
  );
}

class LapsPlan implements FactPlan {
  private readonly part: Part;
  private sessions: { gathered: GatheredSession; files: InputFile[]; keepsStored: boolean }[] = [];
  private readonly resolved: ResolvedSession[] = [];

  constructor(part: Part) {
    this.part = part;
    addOpenf1Events(part.input);
  }

  async findSessions(calendar: Calendar): Promise<void> {
    const { input, options, log } = this.part;
    const found = findSessions(lapTablesIn(input), calendar, options, log);
    const gathered = gather(input, found, log);
    for (const session of gathered) warnOfLeaderless(session, log);
    const kept = await sessionsKeptAsStored(gathered, this.part);
    this.sessions = gathered.map((session, at) => ({
      gathered: session,
      files: found[at]?.tables.map(({ file }) => file) ?? [],
      keepsStored: kept.includes(session),
    }));
  }

  resolveMembers(): SessionInInput[] {
    const { star, log } = this.part;
    return this.sessions.map(({ gathered, files, keepsStored }) => {
      const { weekend, kind } = gathered.event;
      if (keepsStored) return { sessionKey: weekend.storedKey(kind) ?? 0, files, keepsStored };
      const resolved = resolveLaps(gathered, star, log);
      this.resolved.push(resolved);
      return { sessionKey: resolved.session.session_key, files, keepsStored };
    });
  }

  async batches(): Promise<FactBatch[]> {
    const { db, input, star, isRebuild, issues } = this.part;
    const batches = this.resolved.map(lapBatch);
    const lapFiles = new Set(lapTablesIn(input).map(({ file }) => file));
    refuseIfMostlySetAside(issues(), batches, lapFiles);
    return [
      ...(isRebuild ? batches : await withWhatTheyLack(db, batches)),
      ...this.resolved.map((resolved) => messageBatch(resolved, star)),
    ];
  }
}

/** `isDated` laps need no session's clock to tie car data to them. */
function laterReadings(
  lap: SourceLap,
  isDated: boolean,
): Pick<RowOf<typeof factLap>, (typeof LATER_READINGS)[number]> {
  const { startClockMs, windDirectionDeg, stationaryMs } = lap;
  return {
    start_clock_ms: !isDated && (startClockMs ?? Infinity) < LONGEST_CLOCK_MS ? startClockMs : null,
    air_temp_c: lap.airTempC,
    humidity_pct: lap.humidityPct,
    wind_speed_mps: lap.windSpeedMps,
    wind_direction_deg: windDirectionDeg && Math.round(windDirectionDeg),
    stationary_time_ms: (stationaryMs ?? Infinity) < LONGEST_CLOCK_MS ? stationaryMs || null : null,
  };
}

export function lapBatch(resolved: ResolvedSession): FactBatch {
  const { session, drives, origins, knowsPitEntries } = resolved;
  const laps = cleanSession(drives, isRace(session.kind), knowsPitEntries);
  const rows: Row[] = laps.map((lap) => lapRow(lap, resolved));
  const batch = { fact: factLap, session, origins, rows };
  const isDated = rows.some(({ start_of_day_ms }) => start_of_day_ms !== null);
  const readings = laps.map(({ lap }) => laterReadings(lap.asRead, isDated));
  if (!readings.some((own) => Object.values(own).some(isKnown))) return batch;
  const whole = rows.map((row, at) => Object.assign(rowOf(factLap, row), readings[at]));
  return { ...batch, rows: whole, releasedHash: contentHash(factLap, rows) };
}

export const lapsKind: FactKind = {
  layouts: [openf1LapsFile, ...LAP_LAYOUTS, ...OPENF1_SIDE_LAYOUTS],
  looseLayouts: [
    fastf1Weather,
    fastf1Results,
    fastf1Messages,
    lapDetailsFile,
    driversFile,
    teamsFile,
    grandsPrixFile,
    trackStatusFile,
  ],
  plan: (part) => new LapsPlan(part),
};
