// Results since 1950. They share the driver, team, Grand Prix, schedule and session with fact_lap.
import { RESULT_SOURCES, type ResultSource } from '../../racing/sources.ts';
import { fact, type Fact } from '../fact.ts';
import {
  added,
  double,
  flag,
  foreignKey,
  integer,
  NAME_LENGTH,
  optional,
  smallint,
  text,
  type Column,
} from '../table.ts';
import { dimDriver, dimGrandPrix, dimSchedule, dimSession, dimTeam } from './shared-dimensions.ts';
import { stopKind } from './stop-kind.ts';

export const SHARED_KEYS = {
  session_key: foreignKey(dimSession, 'The session.'),
  driver_key: foreignKey(dimDriver, 'The driver.'),
  team_key: foreignKey(dimTeam, 'The team.'),
  grand_prix_key: foreignKey(dimGrandPrix, 'The Grand Prix.'),
  schedule_key: foreignKey(dimSchedule, "The session's local date."),
};

const source = added(8, text<ResultSource>(`Whose row it is: ${RESULT_SOURCES.join(', ')}.`, 20));

const OF_ENTRY = {
  source,
  engine_maker: added(8, text('Maker of the engine, by its badge. From F1DB.')),
  tyre_maker: added(8, text('Maker of the tyres. From F1DB.')),
  teammate: added(8, text('In a team of two cars, the name of the other driver.', 3 * NAME_LENGTH)),
};

const streak = (what: string): Column<number | null> =>
  added(8, smallint(`Grands Prix in a row, up to this one, ${what}. A missed race ends the run.`));

const OUTCOMES = [
  'finished',
  'mechanical',
  'accident',
  'other_retirement',
  'unknown_retirement',
  'disqualified',
  'did_not_start',
] as const;

export type Outcome = (typeof OUTCOMES)[number];

/** What an official list prints in place of a position. */
export const UNCLASSIFIED_MARKS = ['DNF', 'NC', 'DSQ', 'EX', 'DNS', 'DNQ', 'DNPQ', 'DNP'] as const;

export type UnclassifiedMark = (typeof UNCLASSIFIED_MARKS)[number];

export const factResult = fact({
  name: 'fact_result',
  since: 3,
  family: 'official',
  lifetime: { loadedFrom: ['history', 'f1db', 'results'] },
  grain:
    'One row per race or sprint, driver and car. Until 1978 a driver could be in two cars, and until 1964 a car could have two drivers.',
  key: ['session_key', 'driver_key', 'entry_number'],
  columns: {
    ...SHARED_KEYS,
    entry_number: smallint("1 for the driver's best result in the session, 2 for a second car."),
    car_number: optional(smallint('Number on the car.')),
    grid: optional(smallint('Place on the grid. NULL for a start from the pit lane, or none.')),
    position: optional(smallint('Classified position. NULL if not classified.')),
    position_order: optional(smallint('Place in the list of results, classified or not.')),
    points: optional(double('Points scored.', 'points')),
    laps: optional(smallint('Laps completed.', 'laps')),
    race_time_ms: optional(integer('Time for the distance.', 'ms')),
    status: optional(text('How it ended, in the words of the source: Finished, +1 Lap, Gearbox.')),
    outcome: text<Outcome>(`One of ${OUTCOMES.join(', ')}.`, 20),
    is_grand_prix: flag('Whether it is a Grand Prix, and not a sprint.'),
    is_start: flag('Whether the car started.'),
    is_retirement: flag('Whether it started and stopped before the end.'),
    podium_id: optional(
      integer('On the podium of a Grand Prix, the same for all who shared that place.'),
    ),
    grid_to_finish: optional(smallint('Position minus grid: negative is places gained.', 'places')),
    fastest_lap_number: optional(smallint('The lap on which the driver was quickest.')),
    fastest_lap_ms: optional(integer('Its time. Ergast records it from 2004.', 'ms')),
    fastest_lap_kph: optional(double('Its average speed.', 'km/h')),
    fastest_lap_rank: optional(smallint("Its rank among the drivers' fastest laps.")),
    fastest_laps: optional(
      smallint(
        '1 for the fastest lap of the race, else 0. NULL where the race has no record of it.',
      ),
    ),
    timed_laps: optional(
      smallint(
        'Laps with a time in fact_race_lap. This and the rest are NULL for a race without lap times.',
        'laps',
      ),
    ),
    timed_laps_ms: optional(integer('The sum of their times.', 'ms')),
    lap_gap_pct: optional(
      double(
        "The gap from the driver's fastest lap to the mean one, as a share of the fastest.",
        '%',
      ),
    ),
    laps_led: optional(smallint('Laps ended in the lead.', 'laps')),
    positions_gained: optional(
      smallint('Places won from one lap to the next, pit stops included.', 'places'),
    ),
    positions_lost: optional(smallint('Places lost from one lap to the next.', 'places')),
    gap_to_winner_ms: added(
      6,
      integer("Time behind the winner, of a car on the winner's lap.", 'ms'),
    ),
    is_ahead_of_teammate: added(
      6,
      flag(
        'Whether it was the better placed, in a team of two cars that both started and of which at least one was classified.',
      ),
    ),
    ...OF_ENTRY,
    is_pole: added(8, flag('Whether the driver is credited with pole position of a Grand Prix.')),
    grand_slams: added(
      8,
      smallint('1 for pole, the win, the fastest lap and every lap led, else 0. From F1DB.'),
    ),
    driver_of_the_day: added(8, smallint("1 for winning the fans' vote, else 0. From F1DB.")),
    winning_margin_ms: added(
      8,
      integer('Of the winner: time ahead of the second, if that was on the same lap.', 'ms'),
    ),
    age_years: added(8, smallint("The driver's age on the day, in whole years.", 'years')),
    age_days: added(8, integer('The same in days.', 'days')),
    has_qualifying: added(8, flag("Whether the weekend's qualifying is on record.")),
    qualifying_position: added(8, smallint("The driver's position in it.")),
    pit_stops: added(
      8,
      smallint('Visits in fact_pit_stop that were stops. NULL if the race has none on record.'),
    ),
    win_streak: streak('that the driver has won'),
    pole_streak: streak('with the driver on pole'),
    podium_streak: streak('with the driver on the podium'),
    points_streak: streak('in which the driver has scored'),
    finish_streak: streak('in which the driver was classified'),
    team_win_streak: streak('that the team has won'),
    first_lap_position: added(12, smallint('Position at the end of lap 1.')),
    start_gain: added(
      12,
      smallint('Places won on lap 1. NULL for a start from the pit lane.', 'places'),
    ),
    time_penalty_ms: added(12, integer('Penalties added to the race time. From F1DB.', 'ms')),
    has_grid_penalty: added(12, flag('Whether a penalty moved it down the grid. From F1DB.')),
    grid_penalty_places: added(
      12,
      smallint('By how many places. NULL for the back of the grid.', 'places'),
    ),
    is_pit_lane_start: added(
      13,
      flag(
        'Whether it started from the pit lane. Ergast gives most such starts before 2015 a place on the grid.',
      ),
    ),
    unclassified_as: added(
      13,
      text<UnclassifiedMark>(
        'Why it has no position: DNF retired, NC too few laps, DSQ disqualified, EX excluded; or did not start (DNS), qualify (DNQ), prequalify (DNPQ) or practise (DNP).',
        4,
      ),
    ),
  },
});

export const factRaceLap = fact({
  name: 'fact_race_lap',
  since: 3,
  family: 'official',
  lifetime: { loadedFrom: ['history'] },
  grain:
    'One row per Grand Prix, driver and lap, as the official results have it. Recorded from 1996.',
  key: ['session_key', 'driver_key', 'lap_number'],
  isTooLargeForDuckdbKeys: true,
  columns: {
    ...SHARED_KEYS,
    lap_number: smallint('Lap number.'),
    position: optional(smallint('Position at the end of the lap.')),
    lap_time_ms: optional(integer('Lap time. A red flag can make it hours.', 'ms')),
    positions_gained: optional(
      smallint('Places won since the lap before. NULL on lap 1.', 'places'),
    ),
    positions_lost: optional(
      smallint('Places lost since the lap before. NULL on lap 1.', 'places'),
    ),
    is_stoppage: added(
      6,
      flag('Whether its time includes standing under a red flag. If so, it enters no mean.'),
    ),
    gap_to_leader_ms: added(6, integer('To the leader, at the end of the lap.', 'ms')),
    field_gap_ms: added(
      6,
      integer("Lap time minus the field's median on the lap of that number.", 'ms'),
    ),
  },
});

export const factPitStop = fact({
  name: 'fact_pit_stop',
  since: 3,
  family: 'official',
  lifetime: { loadedFrom: ['history', 'f1db'] },
  grain: 'One row per Grand Prix, driver and stop. Recorded from 2011, and by F1DB from 1994.',
  key: ['session_key', 'driver_key', 'stop_number'],
  columns: {
    ...SHARED_KEYS,
    stop_number: smallint("Number of the driver's stop, from 1."),
    lap_number: optional(smallint('The lap on which it was made.')),
    pit_time_ms: optional(
      integer('Time in the pit lane, not time standing still. Over 120 s it is a red flag.', 'ms'),
    ),
    source,
    stop_kind: stopKind,
  },
});

export const factQualifying = fact({
  name: 'fact_qualifying',
  since: 3,
  family: 'official',
  lifetime: { loadedFrom: ['history', 'f1db', 'results'] },
  grain:
    'One row per qualifying and driver. Recorded in part from 1994 and in full from 2003, and by F1DB from 1950.',
  key: ['session_key', 'driver_key'],
  columns: {
    ...SHARED_KEYS,
    position: optional(smallint('Position, before any grid penalty.')),
    q1_ms: optional(integer('Best lap in Q1 or, before 2006, in the session.', 'ms')),
    q2_ms: optional(integer('Best lap in Q2.', 'ms')),
    q3_ms: optional(integer('Best lap in Q3.', 'ms')),
    best_ms: optional(integer('The quickest of the three.', 'ms')),
    q1_gap_ms: added(6, integer('To the quickest classified car in Q1.', 'ms')),
    q2_gap_ms: added(6, integer('To the quickest classified car in Q2.', 'ms')),
    q3_gap_ms: added(6, integer('To the quickest classified car in Q3.', 'ms')),
    pace_gap_pct: added(
      6,
      double("Against the median driver, allowing for the track's change from part to part.", '%'),
    ),
    is_ahead_of_teammate: added(
      6,
      flag('In a team of two cars, whether it was the better placed.'),
    ),
    ...OF_ENTRY,
    gap_to_pole_ms: added(
      8,
      integer(
        "The driver's time in the last part that has one, minus the time for first place.",
        'ms',
      ),
    ),
    gap_to_pole_pct: added(8, double('The same, as a share of that time.', '%')),
    qualifying_gap_pct: added(
      11,
      double(
        "To pole, allowing for the track's change from part to part. A ruined lap gives way to the driver's lap of an earlier part.",
        '%',
      ),
    ),
    position_order: added(13, smallint('Place in the list, classified or not.')),
    unclassified_as: added(
      13,
      text<UnclassifiedMark>(
        'Why it has no position: DSQ disqualified, EX excluded, DNQ too slow, NC no time. From F1DB.',
        4,
      ),
    ),
  },
});

export type Championship = 'drivers' | 'constructors';

export const factStanding = fact({
  name: 'fact_standing',
  since: 3,
  family: 'official',
  lifetime: { loadedFrom: ['history', 'f1db', 'results'] },
  grain:
    "One row per Grand Prix, championship and competitor: the table after that race. A constructor's driver is `Unknown`; a driver's team is the latest.",
  key: ['session_key', 'driver_key', 'team_key'],
  columns: {
    ...SHARED_KEYS,
    championship: text<Championship>('drivers, or from 1958 constructors.', 20),
    position: optional(smallint('Position. NULL if unranked, disqualified or excluded.')),
    points_to_date: optional(
      double('Points that count so far. Not to be summed over races.', 'points'),
    ),
    points_added: optional(
      double(
        'The change since the race before: its sum over a season is the final total.',
        'points',
      ),
    ),
    wins_to_date: optional(smallint('Wins so far.')),
    is_latest: flag("Whether it is the season's last table so far."),
    is_champion: flag('Whether it is first place after the last race of the season.'),
    source,
  },
});

/**
 * The official lists: the facts that several sources give, each small enough to merge in memory.
 */
export const LIST_FACTS: Fact[] = [factResult, factQualifying, factStanding, factPitStop];
