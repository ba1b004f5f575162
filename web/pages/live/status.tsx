// The line above the order: where the session stands, the flag, and whether what is shown is fresh.
import type { JSX } from 'preact';
import { pad } from '../../../common/time.ts';
import type { Live } from '../../../cube/live.ts';
import type { Board } from '../../../racing/live.ts';
import { STATUS } from '../../../racing/track-status.ts';
import { statusColour } from '../../colours.ts';
import { partName } from './columns.tsx';

/** The feed counts as quiet after this long, since a heartbeat comes every 15 s. */
const QUIET_S = 20;

const FLAGS = new Map<number | null, [text: string, status: string]>([
  [STATUS.clear, ['Track clear', 'Clear']],
  [STATUS.yellow, ['Yellow flag', 'Yellow']],
  [STATUS.safetyCar, ['Safety car', 'Safety car']],
  [STATUS.red, ['Red flag', 'Red']],
  [STATUS.vsc, ['Virtual safety car', 'VSC']],
  [STATUS.vscEnding, ['VSC ending', 'VSC ending']],
]);

const STAGES: Partial<Record<NonNullable<Board['status']>, string>> = {
  before: 'Not started',
  suspended: 'Stopped for now',
  finished: 'Chequered flag',
  over: 'Over',
};

const MODES: Record<Live['mode'], string> = { live: 'Live', replay: 'Replay', demo: 'Demo race' };

function ago(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)} s ago`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min ago`;
  return seconds < 48 * 3600
    ? `${Math.round(seconds / 3600)} h ago`
    : `${Math.round(seconds / 86_400)} days ago`;
}

/** Says how fresh the screen is. `tone` is good, idle or bad. */
function freshnessOf(live: Live, isAnswering: boolean): { text: string; tone: string } {
  const { feed, reason, mode, delay, silence, board } = live;
  const heard = silence === null ? '' : ` Last heard ${ago(silence)}.`;
  if (!isAnswering)
    return { text: 'The server does not answer, so this is out of date.', tone: 'bad' };
  if (feed === 'lost') return { text: `The feed is lost: ${reason}.${heard}`, tone: 'bad' };
  if (feed === 'refused') return { text: `${reason}${heard}`, tone: 'bad' };
  if (feed === 'stopped')
    return {
      text: `The feed is lost: “${live.commands.follow}” is no longer running.${heard}`,
      tone: 'bad',
    };
  if (feed === 'connecting') return { text: 'Connecting to the feed…', tone: 'idle' };
  if (feed !== 'connected')
    return {
      text: `${mode === 'live' ? 'No longer following' : 'Played to its end'}.${heard}`,
      tone: 'idle',
    };
  const late = delay > 0 ? ` Held back by ${delay} s.` : '';
  if (!board || (board.status === 'over' && mode === 'live'))
    return { text: `Connected, and waiting for the next session.${late}`, tone: 'idle' };
  const isQuiet = (silence ?? 0) > QUIET_S;
  return {
    text: `${isQuiet ? 'The feed is quiet' : MODES[mode]}.${heard}${late}`,
    tone: isQuiet ? 'bad' : 'good',
  };
}

function progressOf(board: Board): string[] {
  const { lap, total_laps, qualifying_part, qualifying, remaining, status } = board;
  const part = qualifying_part !== null && partName(board, qualifying_part);
  if (qualifying?.is_between_parts) return [`Waiting for ${part}`];
  const isOn = status !== 'finished' && status !== 'over';
  return [
    lap !== null && status !== 'before' && `Lap ${lap}${total_laps ? ` of ${total_laps}` : ''}`,
    part,
    remaining !== null && isOn && `${Math.floor(remaining / 60)}:${pad(remaining % 60)} left`,
    status && STAGES[status],
  ].filter((text) => typeof text === 'string');
}

export function StatusLine({
  live,
  isAnswering,
}: {
  live: Live;
  isAnswering: boolean;
}): JSX.Element {
  const { board } = live;
  const { text, tone } = freshnessOf(live, isAnswering);
  const [flag, status] = (board?.status !== 'over' && FLAGS.get(board?.track_status ?? null)) || [];
  return (
    <section class="card live-status" aria-label="Status">
      {board && progressOf(board).map((part) => <strong>{part}</strong>)}
      {flag && (
        <span class="flag" style={{ background: statusColour(status) }}>
          {flag}
        </span>
      )}
      {board?.track_temp_c && (
        <span class="muted">
          Track {board.track_temp_c.toFixed(1)} °C{board.is_raining ? ', raining' : ''}
        </span>
      )}
      <span class={`freshness ${tone}`} role={tone === 'bad' ? 'alert' : undefined}>
        {text}
      </span>
    </section>
  );
}
