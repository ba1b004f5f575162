import { above, is } from '../../schema/condition.ts';
import { GAPS, REPAIRS } from '../../schema/quality.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import {
  dimFormat,
  dimLapDeleted,
  dimLapNumber,
  dimPitStop,
  dimTrackStatus,
  dimTyre,
  dimWeather,
} from '../../schema/tables/lap-dimensions.ts';
import { dimSession } from '../../schema/tables/shared-dimensions.ts';
import { attribute, each, NO_SUM, shownAs, statisticsOf } from './declare.ts';
import { STATISTICS, type Cube, type Measure } from './model.ts';
import { PACE_MEASURES } from './pace.ts';
import {
  column,
  COMPOUND,
  DRS,
  keyed,
  ofGaps,
  ofModel,
  ofRaces,
  ofTelemetry,
  ofWeather,
  STATIONARY_TIME,
} from './recorded.ts';
import {
  PIT_STOPS,
  POOLED_COMPOUNDS,
  SHARED_DIMENSIONS,
  SHARED_HIERARCHIES,
  TIMED,
  WET_AND_DRY,
  WITHOUT_STOPPAGES,
} from './shared.ts';

const family = statisticsOf(factLap);

const CLEAN = [is('lap_kind', 'clean')];

const STOPS = {
  where: [is('is_stop')],
  saying: `In races and sprints. ${PIT_STOPS.saying}`,
};

const QUALITY = Object.entries({ ...REPAIRS, ...GAPS }).map(
  ([name, { title, conditions }]): [string, Measure] => [
    `${name}_count`,
    {
      title,
      description: `${title}, as f1dw check counts them.`,
      unit: 'count',
      aggregate: 'tally',
      conditions,
    },
  ],
);

export const laps: Cube = {
  name: 'laps',
  title: 'Laps',
  description:
    'Every timed lap since 2018, cleaned. It holds every kind of session that was loaded: filter on session.',
  fact: factLap,
  reach: { rows: 'timed laps', ...TIMED },
  recorded: [
    ofModel('corrected_lap_ms', 'tyre_wear_ms', 'tyre_effect_ms', 'traffic_loss_ms', 'pit_loss_ms'),
    keyed('tyre data', 'tyre_key'),
    keyed('weather data', 'weather_key'),
    keyed('track status', 'track_status_key'),
    keyed('deletion data', 'lap_deleted_key'),
    column('tyre age', 'tyre_life_laps'),
    column('stint data', 'stint'),
    column('track temperature', 'track_temp_c'),
    ofWeather('air temperature', 'air_temp_c'),
    ofWeather('humidity', 'humidity_pct'),
    ofWeather('wind data', 'wind_speed_mps', 'wind_direction_deg'),
    COMPOUND,
    STATIONARY_TIME,
    ...['s1', 's2', 'fl', 'ls'].map((trap) => column('trap speed', `speed_${trap}_kph`)),
    { ...column('sector timing', 'sector2_ms', 'sector1_ms', 'sector3_ms'), isOfSomeRows: true },
    column('pit data', 'is_stop', 'stop_kind'),
    ofGaps('gap_to_leader_ms', 'gap_ahead_ms'),
    {
      ...column('division into parts', 'qualifying_part'),
      isOfSomeRows: true,
      kinds: ['qualifying', 'sprint_qualifying'],
      isOfHistory: true,
    },
    ofRaces('running order', 'position'),
    ofTelemetry('avg_speed_kph', 'avg_rpm', 'avg_gear', 'brake_pct'),
    DRS,
  ],
  unmixable: 'session',
  absences: [
    { filter: 'is_long_run=true', saying: 'No long run is among these laps.' },
    {
      filter: 'is_clean_for_both=true',
      saying: 'None of these laps was clean for both teammates.',
    },
    {
      filter: 'teammate_delta_avg>=0',
      saying: 'No two teammates have a time for the same lap here.',
    },
    { filter: 'clean_lap_count>=', saying: 'Too few of these laps are clean.' },
  ],

  dimensions: {
    ...SHARED_DIMENSIONS,
    format: attribute('Format', dimFormat, 'name'),
    source: attribute('Source', dimSession, 'source'),
    is_provisional: attribute('Provisional', dimSession, 'is_provisional'),

    lap_number: attribute('Lap', dimLapNumber, 'lap_number'),
    stint: attribute('Stint', factLap, 'stint'),
    position: attribute('Position', factLap, 'position'),
    qualifying_part: attribute('Qualifying part', factLap, 'qualifying_part'),
    tyre: attribute('Tyre', dimTyre, 'compound'),
    tyre_type: attribute('Tyre type', dimTyre, 'type'),
    compound: attribute('Compound', factLap, 'pirelli_compound'),
    wind_direction: attribute('Wind direction', factLap, 'wind_direction_deg'),
    tyre_life: attribute('Tyre life', factLap, 'tyre_life_laps'),
    weather: attribute('Weather', dimWeather, 'name', {
      description:
        'Rain if it was falling, else Dry or Unknown. A track can be wet without rain: see tyre_type.',
    }),
    track_status: attribute('Track status', dimTrackStatus, 'name'),
    pit_stop: attribute('Pit stop', dimPitStop, 'is_pit_stop'),
    stop_kind: attribute('Kind of stop', factLap, 'stop_kind'),
    is_voided: attribute('Voided', factLap, 'is_voided'),
    deleted: attribute('Deleted', dimLapDeleted, 'is_deleted'),
    deleted_reason: attribute('Reason for deletion', dimLapDeleted, 'reason'),
    lap_kind: attribute('Lap kind', factLap, 'lap_kind'),
    is_complete: attribute('Complete', factLap, 'is_complete'),
    is_clean_for_both: attribute('Clean for both teammates', factLap, 'is_clean_for_both'),
    is_stoppage: attribute('Red-flag wait', factLap, 'is_stoppage'),
    is_long_run: attribute('Long run', factLap, 'is_long_run'),
    pace_basis: attribute('Basis of pace', factLap, 'pace_basis'),
    drs_open: attribute('DRS open', factLap, 'drs_pct', {
      description: 'Whether DRS was open at any point of the lap.',
      type: 'boolean',
      unit: undefined,
      test: above('drs_pct', 0),
    }),
  },

  hierarchies: {
    ...SHARED_HIERARCHIES,
    deletion: {
      title: 'Deletion',
      description: 'Deleted laps by corner.',
      levels: ['deleted', 'deleted_reason'],
    },
  },

  measures: {
    lap_count: { title: 'Laps', description: 'Number of laps.', unit: 'laps', aggregate: 'count' },
    lap_share: {
      title: 'Share of laps',
      description: 'Share of all the laps that the filters let through.',
      unit: '%',
      aggregate: 'share',
    },
    clean_lap_count: {
      title: 'Clean laps',
      description: 'Number of clean laps.',
      unit: 'laps',
      aggregate: 'count',
      where: CLEAN,
    },
    pace: {
      title: 'Pace',
      description: 'Mean time of the clean laps.',
      ...shownAs(factLap, 'lap_time_ms'),
      aggregate: 'avg',
      column: 'lap_time_ms',
      where: CLEAN,
      caveat: {
        pooling: 'tyre_type',
        warning: `${WET_AND_DRY} Group by tyre_type, or use pace_gap_pct.`,
      },
    },
    teammate_gap: {
      title: 'Teammate gap',
      description:
        "Mean lap time minus the teammate's, over laps clean for both. Negative is quicker.",
      ...shownAs(factLap, 'teammate_lap_delta_ms'),
      aggregate: 'avg',
      column: 'teammate_lap_delta_ms',
      where: [is('is_clean_for_both')],
    },
    ...PACE_MEASURES,
    degradation: {
      title: 'Degradation',
      description:
        'Slope of clean lap time over tyre life, fitted within each stint so that circuits and cars do not mix. Not corrected for fuel burn, which makes it lower than the wear alone, and can make it negative: see tyre_wear.',
      unit: 's/lap',
      divisor: 1000,
      aggregate: 'slope',
      column: 'lap_time_ms',
      over: 'tyre_life_laps',
      within: ['session_key', 'driver_key', 'stint', 'tyre_key'],
      where: CLEAN,
      caveat: POOLED_COMPOUNDS,
    },
    pit_stop_count: {
      title: 'Pit stops',
      description: `Number of pit stops. ${STOPS.saying}`,
      unit: 'stops',
      aggregate: 'count',
      where: [is('is_stop')],
      knownIn: 'is_stop',
    },
    session_count: {
      title: 'Sessions',
      description: 'Number of different sessions.',
      unit: 'sessions',
      aggregate: 'distinct',
      column: 'session_key',
    },
    driver_count: {
      title: 'Drivers',
      description: 'Number of different drivers.',
      unit: 'drivers',
      aggregate: 'distinct',
      column: 'driver_key',
    },

    ...family('lap_time', 'Lap time', 'lap_time_ms', STATISTICS, WITHOUT_STOPPAGES),
    ...family('sector1', 'Sector 1', 'sector1_ms', STATISTICS, WITHOUT_STOPPAGES),
    ...family('sector2', 'Sector 2', 'sector2_ms', STATISTICS, WITHOUT_STOPPAGES),
    ...family('sector3', 'Sector 3', 'sector3_ms', STATISTICS, WITHOUT_STOPPAGES),
    ...family('speed_s1', 'Trap in sector 1', 'speed_s1_kph', NO_SUM),
    ...family('speed_s2', 'Trap in sector 2', 'speed_s2_kph', NO_SUM),
    ...family('speed_fl', 'Trap at the finish line', 'speed_fl_kph', NO_SUM),
    ...family('speed_ls', 'Trap on the longest straight', 'speed_ls_kph', NO_SUM),
    ...family('speed', 'Average speed', 'avg_speed_kph', NO_SUM),
    ...family('rpm', 'Engine speed', 'avg_rpm', NO_SUM),
    ...family('gear', 'Gear', 'avg_gear', NO_SUM),
    ...family('brake', 'Braking', 'brake_pct', NO_SUM),
    ...family('drs', 'DRS', 'drs_pct', NO_SUM),
    ...family('teammate_delta', 'Delta to teammate', 'teammate_lap_delta_ms', STATISTICS),
    ...family('teammate_sector1_delta', 'Sector 1 delta', 'teammate_sector1_delta_ms', STATISTICS),
    ...family('teammate_sector2_delta', 'Sector 2 delta', 'teammate_sector2_delta_ms', STATISTICS),
    ...family('teammate_sector3_delta', 'Sector 3 delta', 'teammate_sector3_delta_ms', STATISTICS),
    ...family('pit_time', 'Pit-lane time', 'pit_time_ms', STATISTICS, STOPS),
    ...family('tyre_life', 'Tyre life', 'tyre_life_laps', NO_SUM),
    ...family('track_temp', 'Track temperature', 'track_temp_c', NO_SUM),
    ...family('air_temp', 'Air temperature', 'air_temp_c', ['avg', 'min', 'max']),
    ...family('humidity', 'Humidity', 'humidity_pct', ['avg', 'min', 'max']),
    ...family('wind_speed', 'Wind speed', 'wind_speed_mps', ['avg', 'min', 'max']),
    ...each(
      family('stationary_time', 'Stationary time', 'stationary_time_ms', ['min', 'median'], STOPS),
      { isOfCircuit: false },
    ),
    ...family('lap_number', 'Lap number', 'lap_number_key', ['min', 'max']),
    ...Object.fromEntries(QUALITY),
  },

  detail: {
    dimensions: [
      'season',
      'grand_prix',
      'session',
      'driver',
      'team',
      'lap_number',
      'lap_kind',
      'tyre',
      'tyre_life',
      'track_status',
    ],
    values: {
      lap_time: 'lap_time_max',
      sector1: 'sector1_max',
      sector2: 'sector2_max',
      sector3: 'sector3_max',
      speed_ls: 'speed_ls_avg',
      teammate_delta: 'teammate_delta_avg',
      pit_time: 'pit_time_avg',
    },
  },
};
