// When a race was neutralised, in the leader's laps.
import type { MessageCategory } from '../../racing/race-control.ts';
import { STATUS } from '../../racing/track-status.ts';
import type { Neutralisation } from '../../schema/tables/event-facts.ts';

export interface Period {
  kind: Neutralisation;
  firstLap: number;
  lastLap: number;
}

interface Call {
  lap_number: number | null;
  category: MessageCategory;
  message: string;
}

function begins({ category, message }: Call): Neutralisation | null {
  if (category === 'red_flag') return category;
  const isSafetyCar = category === 'safety_car' || category === 'vsc';
  return isSafetyCar && /DEPLOYED/i.test(message) ? category : null;
}

function ends({ category, message }: Call, kind: Neutralisation): boolean {
  if (kind === 'red_flag') return category === 'restart' || /IN THIS LAP/i.test(message);
  return category === kind && /ENDING|IN THIS LAP/i.test(message);
}

/** From race control's messages, in order. A VSC that becomes a safety car counts as one of each. */
export function announcedPeriods(calls: readonly Call[]): Period[] {
  const periods: Period[] = [];
  let open: Period | undefined;
  for (const call of calls) {
    if (call.lap_number === null) continue;
    const lap = Math.max(1, call.lap_number);
    const kind = begins(call);
    const last = periods.at(-1);
    if (open) open.lastLap = lap;
    // Flags for the cars on their way back to the pits are no part of the race.
    if (call.category === 'chequered_flag') break;
    // After a red flag, the safety car that leads the field out is part of the restart.
    const isRestart = open?.kind === 'red_flag' && kind === 'safety_car';
    if (kind && kind !== open?.kind && !isRestart)
      periods.push((open = { kind, firstLap: lap, lastLap: lap }));
    else if (/^TRACK CLEAR/i.test(call.message)) open = undefined;
    else if (last && ends(call, last.kind)) {
      last.lastLap = lap;
      if (last.kind !== 'red_flag') open = undefined;
    }
  }
  return periods;
}

export const NEUTRALISED_BY: Partial<Record<number, Neutralisation>> = {
  [STATUS.safetyCar]: 'safety_car',
  [STATUS.red]: 'red_flag',
  [STATUS.vsc]: 'vsc',
  [STATUS.vscEnding]: 'vsc',
};

/** From the gravest status of each of the leader's laps, in order. */
export function periodsOfLaps(laps: readonly { lapNumber: number; status: number }[]): Period[] {
  const periods: Period[] = [];
  for (const { lapNumber, status } of laps) {
    const kind = NEUTRALISED_BY[status];
    if (!kind) continue;
    const last = periods.at(-1);
    const goesOn = last?.kind === kind || (last?.kind === 'red_flag' && kind === 'safety_car');
    if (last?.lastLap === lapNumber - 1 && goesOn) last.lastLap = lapNumber;
    else periods.push({ kind, firstLap: lapNumber, lastLap: lapNumber });
  }
  return periods;
}
