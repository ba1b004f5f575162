// What `f1dw live` tells the server, which passes it on to the dashboard. Times are in seconds.
import type { SessionKind } from './sessions.ts';

export interface BoardCar {
  position: number | null;
  car_number: string;
  driver: string;
  team: string | null;
  team_colour: string | null;
  /**
   * The gap and the interval are text, as on a timing screen: +1.234 or +1 lap. Outside races they
   * compare best laps: in qualifying, those of the last part that the car reached.
   */
  gap: string | null;
  interval: string | null;
  laps: number | null;
  last_lap: number | null;
  /** In qualifying, this is from the last part in which the car set a time. */
  best_lap: number | null;
  /** The best laps of Q1, Q2 and Q3. Null in other sessions. */
  part_times: (number | null)[] | null;
  /** The part of qualifying after which it was knocked out. */
  knocked_out_in: number | null;
  tyre: string | null;
  tyre_life: number | null;
  stops: number | null;
  /** A car is `out` from the moment that it stops on the track, though it may yet drive on. */
  state: 'running' | 'in_pit' | 'out_lap' | 'out' | 'knocked_out';
  /** Whether it is out for good. */
  is_retired: boolean;
}

export interface BoardQualifying {
  /** Whether `qualifying_part` has yet to begin, after the end of the part before. */
  is_between_parts: boolean;
  /** How many cars go through from Q1, and from Q2. */
  cars_through: number[];
  /** The time to beat: that of the last car that would go through. Q3 has none. */
  cut_off_time: number | null;
  /** The numbers of the cars that would be knocked out if the part ended now. */
  drop_zone: string[];
}

/** The timing screen. */
export interface Board {
  season: number;
  grand_prix: string | null;
  session: SessionKind | null;
  /** The feed's own name for the session. */
  session_name: string | null;
  status: 'before' | 'running' | 'suspended' | 'finished' | 'over' | null;
  /** F1's code, as in dim_track_status. */
  track_status: number | null;
  lap: number | null;
  total_laps: number | null;
  qualifying_part: number | null;
  qualifying: BoardQualifying | null;
  remaining: number | null;
  is_raining: boolean | null;
  track_temp_c: number | null;
  /** In order of position. */
  cars: BoardCar[];
  /** Race control's latest messages, the newest first. */
  messages: { utc: string | null; text: string }[];
}

export type FeedState = 'connecting' | 'connected' | 'lost' | 'refused' | 'ended';

export interface LiveNotice {
  feed: FeedState;
  /** Why the feed was lost or refused. */
  reason: string | null;
  mode: 'live' | 'replay' | 'demo';
  delay: number;
  /** Seconds since the feed's last message. */
  silence: number | null;
  board: Board | null;
  /** The board's session as the warehouse names it, once some of its laps are stored. */
  stored: { season: number; grand_prix: string; session: SessionKind } | null;
  /** Whether those laps were there before, and so may run ahead of the board. */
  is_stored_before: boolean;
  warnings: string[];
}

/** The process that follows the feed writes its notice at least this often. */
export const NOTICE_EVERY_MS = 2000;
