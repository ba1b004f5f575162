/** Where laps can be fetched from, the richest first. */
export const LAP_SOURCES = ['archive', 'openf1', 'jolpica'] as const;

export type LapSource = (typeof LAP_SOURCES)[number];

/** Where stored laps can have come from. */
export const LAP_ORIGINS = [...LAP_SOURCES, 'live'] as const;

export type LapOrigin = (typeof LAP_ORIGINS)[number];

export const SOURCE_TITLES: Record<LapOrigin, string> = {
  live: 'the live feed',
  archive: "F1's archive",
  openf1: 'OpenF1',
  jolpica: 'Jolpica',
};

export function isLapSource(text: string | null | undefined): text is LapSource {
  return LAP_SOURCES.some((source) => source === text);
}

/**
 * Higher is richer. Laps that do not name their source came from the archive if they have its trap
 * at the finish line, which no other source has. If not, they are taken for a few picked columns.
 * A recording can be anything from whole to a few laps, so it has no rank.
 */
export function richness(source: LapOrigin | null, hasFinishTrap = false): number {
  if (source === 'live') return 0;
  if (source === null) return hasFinishTrap ? richness('archive') : richness('openf1') - 0.5;
  return LAP_SOURCES.length - LAP_SOURCES.indexOf(source);
}

/** OpenF1's records begin with this season. */
export const FIRST_OPENF1_SEASON = 2023;

/** Where results come from: F1DB's release, a dump in Ergast's layout, or Jolpica's API. */
export const RESULT_SOURCES = ['f1db', 'ergast', 'jolpica'] as const;

export type ResultSource = (typeof RESULT_SOURCES)[number];
