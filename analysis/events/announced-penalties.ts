// The penalties that race control has announced.
import { AMENDMENT, type MessageCategory } from '../../racing/race-control.ts';
import type { PenaltyKind } from '../../schema/tables/event-facts.ts';

export interface Announcement {
  driver_key: number;
  category: MessageCategory;
  message: string;
}

export interface Announced<Told> {
  told: Told;
  kind: PenaltyKind;
  timeMs: number | null;
  offence: string | null;
  /** Whether race control has said so, which it only began to do in 2025. */
  isServed: boolean;
}

/** A grid penalty is for a later race, whose grid has it. */
const KINDS: [RegExp, PenaltyKind][] = [
  [/STOP.{0,5}GO PENALTY/, 'stop_and_go'],
  [/DRIVE.THROUGH PENALTY/, 'drive_through'],
  [/SECONDS? (TIME )?PENALTY/, 'time'],
];

/** The offences that have had several wordings. Any other keeps its own. */
const OFFENCES: [RegExp, string][] = [
  [/TRACK LIMITS/, 'track limits'],
  [/^CAUSING A COLLISION/, 'causing a collision'],
  [/^FORCING ANOTHER \w+ OFF/, 'forcing another driver off the track'],
  [/^LEAVING THE TRACK AND GAINING/, 'leaving the track and gaining an advantage'],
  [/SERV\w+ .*PENALTY|PENALTY NOT SERVED/, 'failing to serve a penalty correctly'],
  [/^FALSE START/, 'false start'],
  [/^(INACCURATE GRID POSITION|INCORRECT STARTING LOCATION)/, 'incorrect starting location'],
];

function offenceIn(text: string): string | null {
  const reason = /PENALTY FOR CAR [^-]*- ?(.+)/.exec(text)?.[1]?.replace(/\(\d+:\d\d:\d\d\)/, '');
  if (!reason?.trim()) return null;
  return OFFENCES.find(([wording]) => wording.test(reason))?.[1] ?? reason.trim().toLowerCase();
}

function penaltyIn<Told extends Announcement>(told: Told): Announced<Told> | null {
  const text = told.message.toUpperCase();
  const [verdict = ''] = text.split(' FOR CAR ');
  const kind = KINDS.find(([wording]) => wording.test(verdict))?.[1];
  const seconds = /\b(\d{1,3}) SECOND/.exec(verdict)?.[1];
  const timeMs = seconds ? Number(seconds) * 1000 : null;
  return kind ? { told, kind, timeMs, offence: offenceIn(text), isServed: false } : null;
}

/** `messages` are in the order in which they were sent. */
export function announcedPenalties<Told extends Announcement>(
  messages: readonly Told[],
): Announced<Told>[] {
  const penalties: Announced<Told>[] = [];
  for (const told of messages.filter(({ category }) => category.startsWith('penalty'))) {
    const penalty = penaltyIn(told);
    if (!penalty) continue;
    const ofCar = penalties.filter((one) => one.told.driver_key === told.driver_key);
    const same = ofCar.find(
      ({ kind, timeMs, isServed }) =>
        !isServed && kind === penalty.kind && timeMs === penalty.timeMs,
    );
    const amended = AMENDMENT.test(told.message) ? ofCar.at(-1) : undefined;
    if (told.category === 'penalty_served') Object.assign(same ?? {}, { isServed: true });
    else if (/\b(WITHDRAWN|RESCINDED|CANCELLED)\b/.test(told.message))
      penalties.splice(same ? penalties.indexOf(same) : Infinity, 1);
    else if (amended) Object.assign(amended, { ...penalty, told: amended.told });
    else penalties.push(penalty);
  }
  return penalties;
}
