/** The tables of F1DB's CSV release that we read. Each is a file `f1db-NAME.csv`. */
export const F1DB_TABLES = [
  'circuits',
  'constructors',
  'constructors-chronology',
  'countries',
  'drivers',
  'engine-manufacturers',
  'grands-prix',
  'races',
  'races-constructor-standings',
  'races-driver-standings',
  'races-fastest-laps',
  'races-pit-stops',
  'races-qualifying-results',
  'races-race-results',
  'races-sprint-race-results',
  'tyre-manufacturers',
] as const;

/** Only grid penalties come from these, and a folder that an earlier release wrote lacks them. */
export const F1DB_GRID_TABLES = [
  'races-sprint-starting-grid-positions',
  'races-starting-grid-positions',
] as const;

export type F1dbTable = (typeof F1DB_TABLES | typeof F1DB_GRID_TABLES)[number];

export const f1dbFileName = (table: F1dbTable): string => `f1db-${table}.csv`;

export const F1DB_CREDIT = 'F1DB (github.com/f1db/f1db), under CC BY 4.0';
