// Which source wins, where two describe one thing. A higher rank always wins.
import { LAP_SOURCES, type LapOrigin, type ResultSource } from './sources.ts';

/**
 * Laps that do not name their source came from the archive if they have its trap at the finish line,
 * which no other source has. If not, they are taken for a few picked columns. A recording of the live
 * feed can be anything from whole to a few laps, so it is ranked last and then judged by what it has.
 */
export function lapSourceRank(source: LapOrigin | null, hasFinishTrap = false): number {
  if (source === 'live') return 0;
  if (source === null)
    return hasFinishTrap ? lapSourceRank('archive') : lapSourceRank('openf1') - 0.5;
  return LAP_SOURCES.length - LAP_SOURCES.indexOf(source);
}

/** Whether taking one version of a session in place of another loses or gains any lap or column. */
export interface Difference {
  loses: boolean;
  gains: boolean;
}

/**
 * Whether new laps replace stored ones, where either are from the live feed. Those are provisional,
 * but may be all that there will ever be for free, so nothing is given up for them or of them.
 */
export function replacesBesideLive(
  stored: LapOrigin | null,
  offered: LapOrigin | null,
  { loses, gains }: Difference,
): boolean {
  if (offered !== 'live') return !loses;
  // A running session must go on, even if whoever follows it now has missed its start.
  return stored === 'live' ? gains || !loses : gains && !loses;
}

const NEARLY_ALL_LAPS = 0.95;

/** Within one load, a recording beats another source if it adds something, and has nearly as many laps. */
export function recordingWins(gains: boolean, recordedLaps: number, otherLaps: number): boolean {
  return gains && recordedLaps >= otherLaps * NEARLY_ALL_LAPS;
}

/** F1DB has every era and the cause of each retirement. For pit stops, Ergast's dump goes first. */
export function resultSourceRank(source: ResultSource, isPitStops: boolean): number {
  const lowestFirst = isPitStops ? ['jolpica', 'f1db', 'ergast'] : ['jolpica', 'ergast', 'f1db'];
  return lowestFirst.indexOf(source);
}

/** Whose word on a weekend's name, round and date counts, the lowest rank first. */
const AUTHORITIES = [
  'laps', // a file of laps
  'planned', // results that list the race before it has been run
  'known', // our own calendar
  'listed', // a calendar that the user has loaded
  'records', // F1DB
  'results', // Ergast or Jolpica, once the race has been run
] as const;

export type Authority = (typeof AUTHORITIES)[number];

export function authorityRank(authority: Authority): number {
  return AUTHORITIES.indexOf(authority);
}
