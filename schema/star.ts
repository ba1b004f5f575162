import type { Fact } from './fact.ts';
import type { Table } from './table.ts';
import {
  factMessage,
  factNeutralisation,
  factNeutralisedCar,
  factOvertake,
  factPenalty,
} from './tables/event-facts.ts';
import { factLap } from './tables/fact-lap.ts';
import {
  factPitStop,
  factQualifying,
  factRaceLap,
  factResult,
  factStanding,
} from './tables/history-facts.ts';
import {
  dimFormat,
  dimLapDeleted,
  dimLapNumber,
  dimPitStop,
  dimTrackStatus,
  dimTyre,
  dimWeather,
} from './tables/lap-dimensions.ts';
import {
  liveNotice,
  loadFile,
  loadInput,
  loadIssue,
  loadLog,
  loadOverruled,
  loadSession,
  loadTrace,
  loadUneventful,
  schemaVersion,
} from './tables/load-log.ts';
import { factRaceModel, factTyreModel } from './tables/model-facts.ts';
import { factDrive, factStint } from './tables/pace-facts.ts';
import {
  dimDriver,
  dimGrandPrix,
  dimSchedule,
  dimSession,
  dimTeam,
} from './tables/shared-dimensions.ts';
import { factCorner, factTrace, factTracePoint, layoutCorner } from './tables/trace-facts.ts';

export const DIMENSIONS: Table[] = [
  dimDriver,
  dimTeam,
  dimGrandPrix,
  dimSchedule,
  dimFormat,
  dimSession,
  dimLapNumber,
  dimTyre,
  dimWeather,
  dimTrackStatus,
  dimPitStop,
  dimLapDeleted,
];

/** A fact comes after those that it is part of, tied to or derived from. */
export const FACTS: Fact[] = [
  factLap,
  factResult,
  factRaceLap,
  factPitStop,
  factQualifying,
  factStanding,
  factStint,
  factDrive,
  factTrace,
  factTracePoint,
  factCorner,
  factMessage,
  factPenalty,
  factNeutralisation,
  factNeutralisedCar,
  factOvertake,
  factRaceModel,
  factTyreModel,
];

export function isFact(table: Table): table is Fact {
  return 'family' in table;
}

export const LOG_TABLES: Table[] = [
  schemaVersion,
  loadLog,
  loadFile,
  loadSession,
  loadIssue,
  loadInput,
  loadOverruled,
  loadTrace,
  loadUneventful,
];

/** What a rebuild empties. The dimensions keep their keys, and the log of past loads stays. */
export const REBUILT_TABLES: Table[] = [
  ...FACTS,
  layoutCorner,
  loadUneventful,
  loadTrace,
  loadSession,
  loadIssue,
  loadInput,
  loadOverruled,
];

export const TABLES: Table[] = [...DIMENSIONS, ...FACTS, layoutCorner, ...LOG_TABLES, liveNotice];
