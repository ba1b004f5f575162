import { memoize } from '../../../../common/collections.ts';
import { STATUS } from '../../../../racing/track-status.ts';

const GRAVEST_FIRST = [
  STATUS.red,
  STATUS.safetyCar,
  STATUS.vsc,
  STATUS.vscEnding,
  STATUS.yellow,
  STATUS.clear,
];

const gravest = memoize(
  (codes: string) => GRAVEST_FIRST.find((code) => codes.includes(String(code))) ?? STATUS.unknown,
);

/** The gravest of the codes that a lap met. */
export function trackStatus(codes: string | null, lapNumber: number): number {
  if (codes === null) return STATUS.unknown;
  // Marshals show yellow for a moment at most starts, and nobody lifts for it.
  if (lapNumber === 1 && codes === '12') return STATUS.clear;
  return gravest(codes);
}
