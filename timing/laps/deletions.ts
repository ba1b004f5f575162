// Only race control's messages tell of deleted laps. The lap number in them can be wrong; the time cannot.
import { asDurationMs } from '../../common/json.ts';

/** Gives the reason why a car's lap time was deleted, or undefined if the time stands. */
export type Deletions = (carNumber: string, lapTimeMs: number | null) => string | undefined;

const VERDICT = /^CAR (\d+) .*?(\d+:\d\d\.\d{3}) .*?(DELETED|REINSTATED)(?: - (.*))?/;

/** Reads race control's messages in order. The last verdict on a lap stands. */
export function deletionsIn(messages: readonly string[]): Deletions {
  const reasons = new Map<string, string>();
  for (const message of messages) {
    const [, car, time, verdict, reason = ''] = VERDICT.exec(message.slice(0, 300)) ?? [];
    const lapTimeMs = asDurationMs(time);
    if (lapTimeMs === null) continue;
    const key = `${car} ${lapTimeMs}`;
    // The time of day at the end is no part of the reason.
    if (verdict === 'DELETED') reasons.set(key, reason.replace(/ ?\d+:\d\d:\d\d/, '').trim());
    else reasons.delete(key);
  }
  return (carNumber, lapTimeMs) => reasons.get(`${carNumber} ${lapTimeMs}`);
}
