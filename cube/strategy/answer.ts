// What a question about strategy takes, and what it gives. Times are in seconds.
import type { Neutralisation } from '../../schema/tables/event-facts.ts';
import type { Answer } from '../query/query.ts';

export interface StrategyQuery {
  season: number;
  grandPrix: string;
  /** `race`, the default, or `sprint`. */
  session?: string;
  driver: string;
  /** Such as M-18-H: mediums until lap 18, then hards. Without any, the legal plans are searched. */
  plans?: string[];
  /** False runs the race without its safety cars and red flags. */
  flags?: boolean;
}

/** A row of the answer. */
export type PlanRow = {
  plan: string;
  /** A change of tyres under a red flag is none. */
  stops: number;
  /** Against the plan that was run; negative is quicker. */
  time_delta: number;
  /** Eight runs in ten fall between these, and between the two places below. */
  time_delta_low: number;
  time_delta_high: number;
  expected_place: number;
  best_place: number;
  worst_place: number;
  win_pct: number;
  podium_pct: number;
  /** The laps on which each stop costs little more, as "16-21, 38-44". Only a search gives them. */
  windows: string | null;
  /** Whether it runs a tyre for longer than anyone did. */
  is_stretched: boolean;
  /** By how many places, on average, the simulator misses this race's result with the real plans. */
  fit_error: number;
};

export interface TracePoint {
  lap_number: number;
  /** Behind whoever really led on that lap, or without flags would have; negative is ahead. */
  gap_to_leader: number | null;
  position: number | null;
}

/** How a plan unfolds. */
export interface PlanCourse {
  plan: string;
  stints: { tyre: string; first_lap: number; last_lap: number; is_stretched: boolean }[];
  /** Where the car comes out after the stop at the end of `lap_number`, and behind whom. */
  rejoins: { lap_number: number; place: number; behind: string | null }[];
  trace: TracePoint[];
}

/** The race that the plans were tried in. */
export interface StrategyRace {
  grand_prix: string;
  driver: string;
  laps: number;
  /** The tyres that were raced, from the softest, each with its letter in a plan. */
  tyres: { tyre: string; letter: string; longest_stint: number }[];
  flags: { neutralisation: Neutralisation; first_lap: number; last_lap: number }[];
  /** The tyre rules, each as a sentence. */
  rules: string[];
  /** The plan that was run, as the simulator has it, and the place that it really brought. */
  as_run: PlanRow & PlanCourse & { place: number | null };
  real_trace: TracePoint[];
  /** One for each row of `data`. */
  courses: PlanCourse[];
  /** How far to trust it. */
  caveat: string;
}

/** A race that cannot be simulated has no rows and no `race`, but a `reason`. */
export interface Strategy extends Answer {
  data: PlanRow[];
  race: StrategyRace | null;
}
