// Who, where and when: the dimensions that every fact shares.
import { CIRCUIT_CLASSES, type CircuitClass } from '../../racing/corners.ts';
import type { CircuitLayout } from '../../racing/layouts.ts';
import type { Authority } from '../../racing/precedence.ts';
import { SESSION_KINDS, type SessionKind } from '../../racing/sessions.ts';
import { LAP_ORIGINS, type LapOrigin } from '../../racing/sources.ts';
import {
  added,
  date,
  datetime,
  double,
  flag,
  integer,
  NAME_LENGTH,
  optional,
  smallint,
  table,
  text,
  type Column,
  type RowOf,
} from '../table.ts';

/** The key of the `Unknown` row, in each dimension whose value can be missing. */
export const UNKNOWN_KEY = 0;
export const UNKNOWN = 'Unknown';

const hasTiming = flag(
  'Whether timing data describes it. If so, results only fill in what is unknown.',
);

export const dimDriver = table({
  name: 'dim_driver',
  since: 1,
  grain: 'One row per person. Two people can share a code: VER, MSC. With history, `Unknown` too.',
  key: ['driver_key'],
  columns: {
    driver_key: integer('Key.'),
    code: optional(text('Three-letter code. Most drivers before 2005 have none.')),
    label: text(
      'Unique. The code for its latest holder, "VER (Vergne)" for an earlier one, the name where there is no code.',
      3 * NAME_LENGTH,
    ),
    first_name: optional(text('Given name.')),
    last_name: optional(text('Family name.')),
    full_name: optional(text('Given and family name.', 2 * NAME_LENGTH + 1)),
    date_of_birth: optional(date('Date of birth.')),
    nationality: optional(text('Nationality, such as Dutch.')),
    ergast_id: optional(text('Id in Ergast and Jolpica, such as max_verstappen.')),
    first_season: optional(smallint('First season seen in any load.')),
    last_season: optional(smallint('Last season seen in any load.')),
    has_timing: flag('Whether timing data has this driver.'),
    f1db_id: added(8, text('Id in F1DB, such as max-verstappen.')),
  },
});

export const dimTeam = table({
  name: 'dim_team',
  since: 1,
  grain:
    'One row per name that a team has raced under, whatever its spelling, and `Unknown`. Unrelated teams of one name have a row each.',
  key: ['team_key'],
  columns: {
    team_key: integer('Key.'),
    name: text('Name.'),
    nationality: optional(text('Nationality of its licence.')),
    ergast_id: optional(text('Id in Ergast and Jolpica, such as red_bull.')),
    lineage: optional(
      text('Shared by all the names of one team: Minardi, Toro Rosso and RB are faenza.'),
    ),
    colour: optional(text('Colour, as #RRGGBB.', 7)),
    has_timing: hasTiming,
    f1db_id: added(8, text('Id in F1DB, such as red-bull.')),
  },
});

export const dimGrandPrix = table({
  name: 'dim_grand_prix',
  since: 1,
  grain: 'One row per name and circuit.',
  key: ['grand_prix_key'],
  columns: {
    grand_prix_key: integer('Key.'),
    name: text('Name, such as Bahrain Grand Prix.'),
    circuit: optional(
      text("Circuit: by the season's calendar, never by the name alone, as races move."),
    ),
    country: optional(text('Country of the circuit.')),
    location: optional(text('Town of the circuit.')),
    lap_length_m: optional(
      double(
        "Length of a lap, as last loaded. NULL if its timed sessions had several: see the session's layout_length_m.",
        'm',
      ),
    ),
    total_laps: optional(smallint('Race distance, as last loaded.', 'laps')),
    circuit_ergast_id: optional(text('Id of the circuit in Ergast and Jolpica.')),
    has_timing: hasTiming,
  },
});

export const dimSchedule = table({
  name: 'dim_schedule',
  since: 1,
  grain: 'One row per day of each loaded year, and `Unknown`.',
  key: ['schedule_key'],
  columns: {
    schedule_key: integer('The date as YYYYMMDD; 0 is unknown.'),
    date: optional(date('Date.')),
    day: optional(smallint('Day of the month.')),
    month: optional(smallint('Month, 1 to 12.')),
    month_name: text('Month in English, or Unknown.', 20),
    year: optional(smallint('Year.')),
  },
});

const shareOfLap = (of: string): Column<number | null> =>
  added(
    9,
    double(`Share of a quick dry lap's time that the layout has ${of}. It takes traces.`, '%'),
  );

const PROFILE = {
  circuit_class: added(
    9,
    text<CircuitClass>(
      `By the share of the lap in corners under 150 km/h: low_speed from ${CIRCUIT_CLASSES.low_speed}%, medium_speed from ${CIRCUIT_CLASSES.medium_speed}%, else high_speed. It takes traces of the layout.`,
      20,
    ),
  ),
  straight_pct: shareOfLap('on straights and in flat-out bends'),
  low_corner_pct: shareOfLap('in low corners'),
  medium_low_corner_pct: shareOfLap('in medium-low corners'),
  medium_high_corner_pct: shareOfLap('in medium-high corners'),
  high_corner_pct: shareOfLap('in high corners'),
};

export type CircuitProfile = Pick<RowOf<typeof dimSession>, keyof typeof PROFILE>;

export const NO_PROFILE = Object.fromEntries(
  Object.keys(PROFILE).map((name) => [name, null]),
) as CircuitProfile;

export type Conditions = 'dry' | 'mixed' | 'wet';

export const dimSession = table({
  name: 'dim_session',
  since: 1,
  grain: 'One row per season, Grand Prix and kind of session.',
  key: ['session_key'],
  columns: {
    session_key: integer('Key.'),
    season: smallint('Season.'),
    round: optional(smallint('Number of the weekend within its season.')),
    kind: text<SessionKind>(`One of ${SESSION_KINDS.join(', ')}.`, 20),
    start_utc: optional(datetime('Start, in UTC.')),
    race_date: optional(date("Local date of the weekend's Grand Prix.")),
    // These are not foreign keys, as a BI tool allows only one path between two tables: through the
    // fact.
    grand_prix_key: integer("The Grand Prix. The session's facts repeat it."),
    schedule_key: integer("The session's local date. Its facts repeat it."),
    format_key: integer("The weekend's format. The session's laps repeat it."),
    has_timing: hasTiming,
    source: added(
      4,
      text<LapOrigin>(
        `Where its laps came from: ${LAP_ORIGINS.join(', ')}. NULL if their files do not say.`,
        20,
      ),
    ),
    is_provisional: added(
      4,
      flag(
        'Whether its laps are live ones, or were fetched so early that their source may still repair them.',
      ),
    ),
    calendar: added(
      5,
      text<Authority>(
        'What gave the weekend its name, round and date: results, the records of F1DB, a listed calendar, the one known to f1dw, results that only planned it, or its laps.',
        20,
      ),
    ),
    decade: added(8, smallint('First year of the decade, such as 1980.')),
    layout: added(
      8,
      text("The circuit's layout, by F1DB's id: catalunya-6. Before 2018 it takes F1DB."),
    ),
    layout_length_m: added(8, integer('Official length of a lap of it, in that season.', 'm')),
    layout_turns: added(8, smallint('Its official number of turns.')),
    ...PROFILE,
    conditions: added(
      12,
      text<Conditions>(
        'dry, mixed or wet, by the share of its laps on wet-weather tyres. NULL without timed laps.',
        10,
      ),
    ),
  },
});

export function layoutColumns(
  layout: CircuitLayout | null,
): Pick<RowOf<typeof dimSession>, 'layout' | 'layout_length_m' | 'layout_turns'> {
  return {
    layout: layout?.id ?? null,
    layout_length_m: layout?.lengthM ?? null,
    layout_turns: layout?.turns ?? null,
  };
}
