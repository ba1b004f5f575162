// What `f1dw live` tells the server, and the server the dashboard. Times are in seconds.
import type { SessionKind } from './sessions.ts';

export interface BoardCar {
  position: number | null;
  car_number: string;
  driver: string;
  team: string | null;
  team_colour: string | null;
  /** As a timing screen has them, such as +1.234 or +1 lap. Outside races, between best laps. */
  gap: string | null;
  interval: string | null;
  laps: number | null;
  last_lap: number | null;
  /** In qualifying, of the last part in which it set one. */
  best_lap: number | null;
  tyre: string | null;
  tyre_life: number | null;
  stops: number | null;
  state: 'running' | 'in_pit' | 'out_lap' | 'out' | 'knocked_out';
}

/** The timing screen. */
export interface Board {
  season: number;
  grand_prix: string | null;
  session: SessionKind | null;
  /** The feed's own name for it. */
  session_name: string | null;
  status: 'before' | 'running' | 'suspended' | 'finished' | 'over' | null;
  /** F1's code, as in dim_track_status. */
  track_status: number | null;
  lap: number | null;
  total_laps: number | null;
  qualifying_part: number | null;
  remaining: number | null;
  is_raining: boolean | null;
  track_temp_c: number | null;
  /** In order. */
  cars: BoardCar[];
  /** Race control's latest, the newest first. */
  messages: { utc: string | null; text: string }[];
}

export type FeedState = 'connecting' | 'connected' | 'lost' | 'refused' | 'ended';

export interface LiveNotice {
  feed: FeedState;
  /** Why it is lost or refused. */
  reason: string | null;
  mode: 'live' | 'replay' | 'demo';
  delay: number;
  /** Since the feed's last message. */
  silence: number | null;
  board: Board | null;
  /** The board's session as the warehouse names it, once it has laps of it. */
  stored: { season: number; grand_prix: string; session: SessionKind } | null;
  warnings: string[];
}

/** A follower writes its notice at least this often. */
export const NOTICE_EVERY_MS = 2000;
