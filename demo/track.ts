// A made-up track: a polygon whose sharper corners are slower.
import { interpolate } from '../analysis/traces/trace.ts';
import type { Random } from '../common/random.ts';

const CORNERS = 11;
/**
 * Positions are averaged over these offsets along the track, which rounds the polygon's corners.
 */
const ROUNDING_M = [-60, -30, 0, 30, 60];

export interface Track {
  lengthM: number;
  corners: { atM: number; apexKph: number }[];
  positionAt(distanceM: number): { xDm: number; yDm: number };
}

export function makeTrack(lengthM: number, random: Random): Track {
  const vertices = Array.from({ length: CORNERS }, (_, at) => {
    const angle = (2 * Math.PI * (at + random.between(-0.25, 0.25))) / CORNERS;
    const radius = random.between(at % 3 === 2 ? 0.35 : 0.8, at % 3 === 2 ? 0.55 : 1);
    return { x: 1.5 * radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
  const first = vertices[0]!;
  const last = vertices.at(-1)!;
  const line = { x: (first.x + last.x) / 2, y: (first.y + last.y) / 2 };
  const path = [line, ...vertices, line];
  let along = 0;
  const steps = path.map(
    ({ x, y }, at) => (along += Math.hypot(x - (path[at - 1]?.x ?? x), y - (path[at - 1]?.y ?? y))),
  );
  const scale = lengthM / along;
  const atM = steps.map((step) => step * scale);
  const heading = (at: number): number =>
    Math.atan2(path[at + 1]!.y - path[at]!.y, path[at + 1]!.x - path[at]!.x);
  const xs = path.map(({ x }) => x * scale);
  const ys = path.map(({ y }) => y * scale);
  const rounded = (values: readonly number[], distanceM: number): number =>
    Math.round(
      ROUNDING_M.reduce(
        (total, offsetM) =>
          total + interpolate(atM, values, (distanceM + offsetM + lengthM) % lengthM),
        0,
      ) *
        (10 / ROUNDING_M.length),
    );
  return {
    lengthM,
    corners: vertices.map((_, at) => {
      const turn = Math.acos(Math.cos(heading(at + 1) - heading(at)));
      return { atM: atM[at + 1]!, apexKph: Math.max(65, 270 - 100 * turn) };
    }),
    positionAt: (distanceM) => ({ xDm: rounded(xs, distanceM), yDm: rounded(ys, distanceM) }),
  };
}
