// What is worked out from a session's laps, at a coarser grain. It is written and removed with them.
import { fact } from '../fact.ts';
import {
  added,
  double,
  flag,
  foreignKey,
  integer,
  optional,
  smallint,
  text,
  type Column,
} from '../table.ts';
import { factLap, paceBasis, pirelliCompound } from './fact-lap.ts';
import { factQualifying, factResult, SHARED_KEYS } from './history-facts.ts';
import { dimTyre } from './lap-dimensions.ts';
import { stopKind } from './stop-kind.ts';

export const STRATEGY_LENGTH = 60;

const time = (description: string): Column<number | null> => optional(integer(description, 'ms'));
const strategy = optional(
  text("The driver's compounds in the race, such as M-H-H. An unknown one is ?.", STRATEGY_LENGTH),
);
const stops = optional(
  smallint(
    "The driver's pit stops in the race. A change of tyres under a red flag is none.",
    'stops',
  ),
);

export const factStint = fact({
  name: 'fact_stint',
  since: 6,
  family: 'timed',
  lifetime: { derivedFrom: [factLap] },
  grain: 'One row per race or sprint, driver and stint.',
  key: ['session_key', 'driver_key', 'stint'],
  columns: {
    ...SHARED_KEYS,
    stint: smallint("Number of the driver's stint, from 1."),
    tyre_key: foreignKey(dimTyre, 'The compound.'),
    first_lap: smallint('Its first lap.'),
    last_lap: smallint('Its last lap.'),
    length_laps: smallint('Its length.', 'laps'),
    clean_laps: smallint('Its clean laps.', 'laps'),
    start_age_laps: optional(smallint('Laps that the tyres had done before it.', 'laps')),
    tyre_wear_ms: optional(double('Lap time lost with each lap of tyre age, without fuel.', 'ms')),
    is_stop: optional(flag('Whether it ended in a pit stop.')),
    pit_loss_ms: time('Time lost to that stop, if the track was clear.'),
    stops,
    strategy,
    undercut: optional(
      text<'worked' | 'failed'>(
        'worked or failed, if its stop was an undercut: from at most 3 s behind, 1 to 3 laps before a car ahead, on a clear track.',
        10,
      ),
    ),
    undercut_rival: optional(text('The driver of that car.')),
    undercut_gain_ms: time("Time gained on that car, by the end of that car's out-lap."),
    stop_kind: stopKind,
    is_undercut: added(
      11,
      flag(
        'Whether it ended in an undercut. NULL if the stops or the gaps between cars are unknown.',
      ),
    ),
    pace_basis: added(11, paceBasis),
    pirelli_compound: pirelliCompound,
    base_lap_ms: added(
      14,
      time(
        "The car's fitted lap time in it, in free air, before the fuel burnt and the tyres' cost.",
      ),
    ),
  },
});

export const factDrive = fact({
  name: 'fact_drive',
  since: 6,
  family: 'timed',
  lifetime: { derivedFrom: [factLap], completedFrom: [factResult, factQualifying] },
  grain: 'One row per timed session and driver.',
  key: ['session_key', 'driver_key'],
  columns: {
    ...SHARED_KEYS,
    place: optional(
      smallint(
        'In a race, the place on the road, before any penalty. Else the official place or, without one, by part and best lap.',
      ),
    ),
    laps: smallint('Laps begun.', 'laps'),
    clean_laps: smallint('Clean laps.', 'laps'),
    gap_to_leader_ms: time(
      'In a race, to the winner, on the same lap. Otherwise, from the best lap to the quickest of all.',
    ),
    laps_behind: optional(smallint('In a race, laps fewer than the winner.', 'laps')),
    best_lap_ms: time('The best lap that was not deleted.'),
    best_sector1_ms: time('The best time in sector 1, on such laps.'),
    best_sector2_ms: time('The best time in sector 2.'),
    best_sector3_ms: time('The best time in sector 3.'),
    ideal_lap_ms: time('The sum of the three.'),
    pace_ms: time('Mean time of the clean laps.'),
    pace_basis: paceBasis,
    corrected_pace_ms: time('Mean corrected lap time.'),
    corrected_error_ms: time("Its standard error, against the field's."),
    pace_gap_pct: optional(
      double("Pace against the session's median driver; negative is quicker.", '%'),
    ),
    teammate_gap_pct: optional(double("That, minus the teammate's.", '%')),
    is_quicker: optional(flag('Whether that is negative.')),
    fuel_effect_ms: optional(
      double('What each lap of fuel burnt and rubber laid was worth in this race.', 'ms'),
    ),
    stops,
    strategy,
    red_flag_changes: added(
      11,
      smallint('Changes of tyres under a red flag. They are in the strategy, but are no stops.'),
    ),
    position: added(11, smallint('Official position. NULL if not classified, or not loaded.')),
    grid: added(11, factResult.columns.grid),
    outcome: added(11, factResult.columns.outcome),
    points: added(11, factResult.columns.points),
    start_gain: factResult.columns.start_gain,
  },
});
