import { RACE_KINDS } from '../../racing/sessions.ts';
import { is } from '../../schema/condition.ts';
import { factDrive } from '../../schema/tables/pace-facts.ts';
import { attribute, average, count, PER_LAP, total } from './declare.ts';
import type { Cube, Measure } from './model.ts';
import { column, ofGaps, ofModel, ofRaces } from './recorded.ts';
import {
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  startGains,
  TIMED,
  WET_AND_DRY,
  WHO_AND_WHEN,
} from './shared.ts';

type Column = keyof typeof factDrive.columns;

/** A mean over drives, in which each session counts once however many laps it had. */
const mean = (title: string, column: Column, more?: Parameters<typeof average>[4]): Measure =>
  average(title, factDrive.columns[column].description, factDrive, column, more);

export const drives: Cube = {
  name: 'drives',
  title: 'Drives',
  description:
    "Each driver's timed session in one row. Over several, a measure is the mean of the sessions.",
  fact: factDrive,
  reach: { rows: 'timed laps', ...TIMED },
  recorded: [
    ofModel('corrected_pace_ms', 'corrected_error_ms', 'fuel_effect_ms'),
    ofRaces('pit data', 'stops'),
    ofRaces('tyre data', 'strategy', 'red_flag_changes'),
    { ...ofRaces('official result', 'outcome', 'grid', 'points'), isOfHistory: true },
    {
      ...column('official order', 'position'),
      isOfSomeRows: true,
      kinds: [...RACE_KINDS, 'qualifying'],
      isOfHistory: true,
    },
    // After a red flag, laps without a clock or positions cannot tell the order.
    { ...column('finishing order', 'place'), isOfHistory: true },
    { ...ofRaces('grid and first lap', 'start_gain'), isOfHistory: true },
    ofGaps('gap_to_leader_ms'),
    column('sector timing', 'ideal_lap_ms'),
  ],
  unmixable: 'session',
  dimensions: {
    ...SHARED_DIMENSIONS,
    place: attribute('Place', factDrive, 'place'),
    position: attribute('Position', factDrive, 'position'),
    grid: attribute('Grid', factDrive, 'grid'),
    outcome: attribute('Outcome', factDrive, 'outcome'),
    laps_behind: attribute('Laps behind', factDrive, 'laps_behind'),
    strategy: attribute('Strategy', factDrive, 'strategy'),
    stops: attribute('Stops', factDrive, 'stops'),
    red_flag_changes: attribute('Changes under a red flag', factDrive, 'red_flag_changes'),
    pace_basis: attribute('Basis of pace', factDrive, 'pace_basis'),
  },
  hierarchies: SHARED_HIERARCHIES,
  measures: {
    drive_count: count('Drives', 'Number of drivers in sessions.'),
    lap_count: total('Laps', 'Number of laps.', factDrive, 'laps'),
    clean_lap_count: total('Clean laps', 'Number of clean laps.', factDrive, 'clean_laps'),
    points: total('Points', 'Points scored in these sessions.', factDrive, 'points'),
    ...startGains(factDrive),
    gap_to_leader: mean('Gap', 'gap_to_leader_ms'),
    best_lap: mean('Best lap', 'best_lap_ms'),
    best_sector1: mean('Best sector 1', 'best_sector1_ms'),
    best_sector2: mean('Best sector 2', 'best_sector2_ms'),
    best_sector3: mean('Best sector 3', 'best_sector3_ms'),
    ideal_lap: mean('Ideal lap', 'ideal_lap_ms'),
    pace: mean('Raw pace', 'pace_ms', {
      caveat: { having: [is('pace_basis', 'wet')], warning: `${WET_AND_DRY} Use pace_gap_pct.` },
    }),
    corrected_pace: mean('Corrected pace', 'corrected_pace_ms'),
    corrected_pace_error: mean('Standard error', 'corrected_error_ms'),
    pace_gap_pct: average(
      'Pace gap',
      "Pace against the session's median driver; negative is quicker. Each session weighs the same here, and each lap in the laps cube.",
      factDrive,
      'pace_gap_pct',
    ),
    teammate_gap_pct: mean('Gap to the teammate', 'teammate_gap_pct'),
    teammate_wins: count(
      'Ahead of the teammate',
      "Sessions with a better pace than the teammate's.",
      is('is_quicker'),
    ),
    teammate_losses: count(
      'Behind the teammate',
      'Sessions with a worse one.',
      is('is_quicker', false),
    ),
    fuel_effect: mean('Fuel and track', 'fuel_effect_ms', PER_LAP),
  },
  detail: {
    dimensions: [...WHO_AND_WHEN, 'session', 'place', 'strategy'],
    values: {
      best_lap: 'best_lap',
      corrected_pace: 'corrected_pace',
      pace_gap_pct: 'pace_gap_pct',
    },
  },
};
