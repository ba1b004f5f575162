// The measures of the laps cube that come from the pace model. docs/pace-model.md explains them.
import { is } from '../../schema/condition.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { average, PER_LAP, statisticsOf } from './declare.ts';
import type { Measure } from './model.ts';
import { POOLED_COMPOUNDS } from './shared.ts';

export const PACE_MEASURES: Record<string, Measure> = {
  corrected_pace: average(
    'Corrected pace',
    'Mean clean lap time at equal fuel and tyres, in free air. Of dry races and sprints.',
    factLap,
    'corrected_lap_ms',
  ),
  pace_gap_pct: average(
    'Pace gap',
    "Pace against the session's median driver; negative is quicker. It can be averaged over any circuits: each lap weighs the same here, and each session in the drives cube. In qualifying and practice, from best laps, like for like.",
    factLap,
    'pace_gap_pct',
  ),
  tyre_wear: average(
    'Tyre wear',
    'Lap time lost with each lap of tyre age, without fuel. Of dry races and sprints.',
    factLap,
    'tyre_wear_ms',
    { ...PER_LAP, caveat: POOLED_COMPOUNDS },
  ),
  tyre_effect: average(
    'Tyre effect',
    "What the tyres cost against the field's average ones. By tyre and tyre_life, it is the curve of wear.",
    factLap,
    'tyre_effect_ms',
    { format: 'gap', isOfCircuit: false },
  ),
  gap_to_leader: average(
    'Gap to the leader',
    'Mean gap at the end of a lap; unknown once a lap time is missing. Outside races, from the best lap of each part to the quickest.',
    factLap,
    'gap_to_leader_ms',
  ),
  gap_ahead: average(
    'Gap ahead',
    'Mean gap to the car one place ahead, at the end of a lap.',
    factLap,
    'gap_ahead_ms',
  ),
  traffic_loss: average(
    'Traffic loss',
    'Mean time that a clean lap lost to the car ahead on the road.',
    factLap,
    'traffic_loss_ms',
  ),
  pit_loss: average(
    'Pit loss',
    'Mean time that a stop cost on a clear track, over its in-lap and out-lap. Penalties and repairs are left out.',
    factLap,
    'pit_loss_ms',
  ),
  ...statisticsOf(factLap)('pit_loss', 'Pit loss', 'pit_loss_ms', ['median', 'min']),
  long_run_pace: average(
    'Long-run pace',
    'Mean time of the laps of long runs in practice. Fuel loads are unknown.',
    factLap,
    'lap_time_ms',
    { where: [is('is_long_run')] },
  ),
};
