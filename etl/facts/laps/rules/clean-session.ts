// The rules, applied in order to one session. Each sees only what it may: one driver's laps, or one pair's.
import { indexBy, joined } from '../../../../common/collections.ts';
import { teammatesOf } from '../../../../racing/teammates.ts';
import type { LapKind } from '../../../../schema/tables/fact-lap.ts';
import type { SourceLap } from '../layouts/laps.ts';
import type { ResolvedDrive } from '../resolve.ts';
import { lapKinds, type KindClues } from '../../../../analysis/race/lap-kind.ts';
import { pitLaps, type PitLap } from './pit-laps.ts';
import { pitStops, type StopClues } from './pit-stops.ts';
import { pitTimeMs } from './pit-time.ts';
import { backfillSectors, type LapTimes } from './sector-backfill.ts';
import { interpolateSpeedTraps, type SpeedTraps } from './speed-traps.ts';
import { stints } from './stints.ts';
import { teammateDeltas } from './teammate-deltas.ts';
import { trackStatus } from './track-status.ts';

interface DriverLap extends KindClues, StopClues {
  asRead: SourceLap;
  times: LapTimes;
  traps: SpeedTraps;
  stint: number | null;
  kind: LapKind;
  pit: PitLap;
  isStop: boolean;
}

export interface CleanLap {
  drive: ResolvedDrive;
  lap: DriverLap;
  deltas: LapTimes;
  isCleanForBoth: boolean;
}

function numbered(lap: SourceLap | undefined, lapNumber: number): SourceLap | undefined {
  return lap?.lapNumber === lapNumber ? lap : undefined;
}

function cleanDrive(
  { laps }: ResolvedDrive,
  isRace: boolean,
  knowsPitEntries: boolean,
): DriverLap[] {
  const stintNumbers = stints(laps);
  const pits = pitLaps(laps, stintNumbers, knowsPitEntries);
  const cleaned = laps.map((asRead, index): DriverLap => {
    const before = numbered(laps[index - 1], asRead.lapNumber - 1);
    const after = numbered(laps[index + 1], asRead.lapNumber + 1);
    const times = backfillSectors(asRead);
    const pit = pits[index] as PitLap;
    return {
      asRead,
      lapNumber: asRead.lapNumber,
      compound: asRead.compound,
      status: trackStatus(asRead.statusCodes, asRead.lapNumber),
      times,
      lapTimeMs: times.lapTimeMs,
      traps: interpolateSpeedTraps(asRead, before, after),
      pitTimeMs: pitTimeMs(asRead.pitInMs, after?.pitOutMs),
      stint: stintNumbers[index] ?? null,
      kind: 'clean',
      pit,
      isPitIn: pit.isPitIn ?? false,
      isPitOut: pit.isPitOut,
      isStop: false,
    };
  });
  const kinds = lapKinds(cleaned, isRace);
  const stops = pitStops(cleaned, isRace);
  cleaned.forEach((lap, index) => {
    lap.kind = kinds[index] ?? lap.kind;
    lap.isStop = stops[index] ?? false;
  });
  return cleaned;
}

export function cleanSession(
  drives: readonly ResolvedDrive[],
  isRace: boolean,
  knowsPitEntries = true,
): CleanLap[] {
  const cleaned = new Map(
    drives.map((drive) => [drive, cleanDrive(drive, isRace, knowsPitEntries)]),
  );
  // In practice and qualifying, two drivers' laps of one number have nothing to do with each other.
  const teammates = teammatesOf(drives, (drive) => (isRace ? drive.teamKey : null));
  const byDrive = [...cleaned].map(([drive, laps]) => {
    const teammate = teammates.get(drive);
    const teammateLaps = indexBy(
      (teammate && cleaned.get(teammate)) ?? [],
      ({ lapNumber }) => lapNumber,
    );
    return laps.map((lap) => {
      const other = teammateLaps.get(lap.lapNumber);
      return {
        drive,
        lap,
        deltas: teammateDeltas(lap.times, other?.times),
        isCleanForBoth: lap.kind === 'clean' && other?.kind === 'clean',
      };
    });
  });
  return joined(byDrive);
}
