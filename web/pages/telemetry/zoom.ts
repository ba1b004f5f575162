// The part of the lap that is shown, as the link holds it: "zoom=700-1090", in metres.
import { amend } from '../../url-state.ts';

export type RangeM = readonly [fromM: number, toM: number];

/** The whole lap, unless the text is a range within it. */
export function rangeOf(zoom: string | null, lengthM: number): RangeM {
  const [, from, to] = /^(\d+)-(\d+)$/.exec(zoom ?? '') ?? [];
  const toM = Math.min(Number(to), lengthM);
  return Number(from) < toM ? [Number(from), toM] : [0, lengthM];
}

/** Empty for the whole lap. */
export function zoomText([fromM, toM]: RangeM, lengthM: number): string {
  const from = Math.max(0, Math.round(fromM));
  const to = Math.round(Math.min(toM, lengthM));
  return from === 0 && to === Math.round(lengthM) ? '' : `${from}-${to}`;
}

export const setZoom = (zoom: string): void => amend({ zoom: zoom || null });
