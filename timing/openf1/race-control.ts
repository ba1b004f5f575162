// OpenF1 has no track status and no session status. Both are rebuilt from race control's messages.
import type { Change } from '../laps/lap.ts';
import type { Openf1Row } from './tables.ts';

export interface RaceControlMessage {
  atMs: number;
  text: string;
  leadersLap: number | null;
  part: number | null;
}

const GREEN_LIGHT = /^GREEN LIGHT|^SESSION (STARTED|RESUMED)/;
const CHEQUERED_FLAG = /^CHEQUERED FLAG/;

/** What stops or slows the whole field, with F1's code for it. It lasts until the track is clear. */
const NEUTRALISATIONS: [RegExp, string][] = [
  [/^RED FLAG/, '5'],
  [/^SAFETY CAR DEPLOYED/, '4'],
  [/^(VSC|VIRTUAL SAFETY CAR) DEPLOYED/, '6'],
  [/^(VSC|VIRTUAL SAFETY CAR) ENDING/, '7'],
];

export function messagesOf(rows: readonly Openf1Row<'race_control'>[]): RaceControlMessage[] {
  return rows
    .flatMap(({ atMs, message, lapNumber, part }) =>
      atMs === null || message === null ? [] : { atMs, text: message, leadersLap: lapNumber, part },
    )
    .sort((a, b) => a.atMs - b.atMs);
}

export function greenLightsMs(messages: readonly RaceControlMessage[]): number[] {
  return messages.filter(({ text }) => GREEN_LIGHT.test(text)).map(({ atMs }) => atMs);
}

export function chequeredFlagMs(messages: readonly RaceControlMessage[]): number | undefined {
  return messages.findLast(({ text }) => CHEQUERED_FLAG.test(text))?.atMs;
}

/** The track's status over a session, in the codes of F1's feed. */
export function trackStatuses(
  messages: readonly RaceControlMessage[],
  isRace: boolean,
): Change<string>[] {
  const changes: Change<string>[] = [{ atMs: -Infinity, value: '1' }];
  const yellowSectors = new Set<number>();
  let neutralisation: string | undefined;
  for (const { atMs, text } of messages) {
    // Flags for the cars on their way back to the pits are no part of a race.
    if (isRace && CHEQUERED_FLAG.test(text)) break;
    const [, flag, sector] = /^(?:DOUBLE )?(YELLOW|CLEAR) IN TRACK SECTOR (\d+)/.exec(text) ?? [];
    if (flag === 'YELLOW') yellowSectors.add(Number(sector));
    // One incident shows yellow in two sectors, and often only the first is called clear.
    if (flag === 'CLEAR') for (const ahead of [0, 1]) yellowSectors.delete(Number(sector) + ahead);
    if (/^TRACK CLEAR/.test(text) || (!isRace && GREEN_LIGHT.test(text))) {
      neutralisation = undefined;
      yellowSectors.clear();
    }
    neutralisation = NEUTRALISATIONS.find(([said]) => said.test(text))?.[1] ?? neutralisation;
    const value = neutralisation ?? (yellowSectors.size > 0 ? '2' : '1');
    if (value !== changes.at(-1)?.value) changes.push({ atMs, value });
  }
  return changes;
}

/** A part of qualifying begins with the first green light after the last one's end. */
export function qualifyingParts(messages: readonly RaceControlMessage[]): Change<number>[] {
  const parts: Change<number>[] = [{ atMs: -Infinity, value: 1 }];
  let current = 1;
  let next = 1;
  for (const { atMs, text, part } of messages) {
    const announced = /\bS?Q([23]) WILL START|START OF S?Q([23])/.exec(text);
    if (CHEQUERED_FLAG.test(text) || /WILL NOT (BE )?RESUME/.test(text)) next = current + 1;
    next = Math.min(3, Math.max(next, part ?? 0, Number(announced?.[1] ?? announced?.[2] ?? 0)));
    // The first car can be through the pit exit before the message is out.
    if (GREEN_LIGHT.test(text) && next > current)
      parts.push({ atMs: atMs - 5000, value: (current = next) });
  }
  return parts;
}
