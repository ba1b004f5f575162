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

/** Earlier seasons are in F1's archive alone, which needs a subscription. */
export const FIRST_FREE_SEASON = 2021;

/** OpenF1's records begin with this season. */
export const FIRST_OPENF1_SEASON = 2023;

/** Where results come from: F1DB's release, a dump in Ergast's layout, or Jolpica's API. */
export const RESULT_SOURCES = ['f1db', 'ergast', 'jolpica'] as const;

export type ResultSource = (typeof RESULT_SOURCES)[number];
