import type { Table } from './table.ts';
import { factLap } from './tables/fact-lap.ts';
import { HISTORY_FACTS } from './tables/history-facts.ts';
import {
  dimFormat,
  dimLapDeleted,
  dimLapNumber,
  dimPitStop,
  dimTrackStatus,
  dimTyre,
  dimWeather,
} from './tables/lap-dimensions.ts';
import { PACE_FACTS } from './tables/pace-facts.ts';
import {
  liveNotice,
  loadFile,
  loadInput,
  loadIssue,
  loadLog,
  loadOverruled,
  loadSession,
  schemaVersion,
} from './tables/load-log.ts';
import {
  dimDriver,
  dimGrandPrix,
  dimSchedule,
  dimSession,
  dimTeam,
} from './tables/shared-dimensions.ts';
import { layoutCorner, TRACE_FACTS } from './tables/trace-facts.ts';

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

export const FACTS: Table[] = [factLap, ...HISTORY_FACTS, ...PACE_FACTS, ...TRACE_FACTS];

/** A fact, and those that are worked out from it. */
export function withDerived(fact: Table): Table[] {
  return [fact, ...FACTS.filter(({ derivedFrom }) => derivedFrom === fact)];
}

export const LOG_TABLES: Table[] = [
  schemaVersion,
  loadLog,
  loadFile,
  loadSession,
  loadIssue,
  loadInput,
  loadOverruled,
];

export const TABLES: Table[] = [...DIMENSIONS, ...FACTS, layoutCorner, ...LOG_TABLES, liveNotice];
