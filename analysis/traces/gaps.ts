// Where one lap loses time to another: step by step, and by corner and straight. Times are in seconds.
import type { Row } from '../../schema/table.ts';
import { align, type Alignment } from './align.ts';
import { cornersOn } from './corner-rows.ts';
import { apexKphOf, type Corner } from './find-corners.ts';
import type { Point, Trace } from './trace.ts';

/**
 * A shorter straight is only the change of direction in a chicane, and counts with the next corner.
 */
const SHORTEST_STRAIGHT_M = 50;

const seconds = (ms: number): number => Math.round(ms) / 1000 || 0;
const metres = (dm: number | null): number | null => (dm === null ? null : dm / 10);

/** The gaps of `other` to `base`. All distances are those of `base`. */
export class Gaps {
  private readonly base: Trace;
  private readonly other: Trace;
  private readonly alignment: Alignment;

  constructor(base: Trace, other: Trace) {
    this.base = base;
    this.other = other;
    this.alignment = align(base, other);
  }

  /** The gap at each timing line, where it is exact. */
  sectors(): { sector: number; distance_m: number; gap: number }[] {
    return this.alignment.lines.map(({ sector, baseM }) => ({
      sector,
      distance_m: Math.round(baseM * 10) / 10,
      gap: seconds(this.gapMsAt(baseM)),
    }));
  }

  /** A row for each point of the base lap, and for each sector line. */
  steps(): Row[] {
    const { lines } = this.alignment;
    const isApart = ({ distance_m }: Point): boolean =>
      lines.every(({ baseM }) => Math.abs(baseM - distance_m) > 0.05);
    return [
      ...this.base.points.filter(isApart).map((point) => this.step(point.distance_m, point, null)),
      ...lines.map(({ sector, baseM }) => this.step(baseM, this.base.nearest(baseM), sector)),
    ].sort((a, b) => a.distance_m - b.distance_m);
  }

  /**
   * A row for each corner and straight. They cover the lap, so the times lost add up to the final
   * gap.
   */
  stretches(ofLayout: readonly Corner[]): Row[] {
    const rows: Row[] = [];
    let atM = 0;
    for (const corner of cornersOn(this.base, ofLayout)) {
      if (corner.from_m - atM >= SHORTEST_STRAIGHT_M)
        rows.push(this.stretch(atM, (atM = corner.from_m)));
      rows.push(this.stretch(atM, (atM = corner.to_m), corner));
    }
    return atM < this.base.lengthM ? [...rows, this.stretch(atM, this.base.lengthM)] : rows;
  }

  private gapMsAt(baseM: number): number {
    return Math.round(this.alignment.otherMs(baseM) - this.base.timeMsAt(baseM));
  }

  private step(baseM: number, own: Point, sector: number | null): Row & { distance_m: number } {
    const other = this.other.nearest(this.alignment.otherM(baseM));
    return {
      distance_m: Math.round(baseM * 10) / 10,
      gap: seconds(this.gapMsAt(baseM)),
      speed_kph: own.speed_kph,
      other_speed_kph: other.speed_kph,
      throttle_pct: own.throttle_pct,
      other_throttle_pct: other.throttle_pct,
      brake: own.is_braking,
      other_brake: other.is_braking,
      gear: own.gear,
      other_gear: other.gear,
      rpm: own.rpm,
      other_rpm: other.rpm,
      drs: own.is_drs_open,
      other_drs: other.is_drs_open,
      x_m: metres(own.x_dm),
      y_m: metres(own.y_dm),
      time: seconds(this.base.timeMsAt(baseM)),
      is_estimate: sector === null && (own.is_hole || other.is_hole),
      sector_line: sector,
    };
  }

  private stretch(fromM: number, toM: number, corner?: Corner): Row {
    const speedOf = (trace: Trace, ownM: (baseM: number) => number): number | null =>
      corner ? apexKphOf(trace, ownM, corner) : trace.extremeKph('highest', ownM(fromM), ownM(toM));
    return {
      stretch: corner ? `C${corner.corner}` : 'straight',
      corner: corner?.corner ?? null,
      corner_class: corner?.corner_class ?? null,
      from_m: fromM,
      to_m: toM,
      apex_m: corner?.apex_m ?? null,
      time_lost: seconds(this.gapMsAt(toM) - this.gapMsAt(fromM)),
      gap: seconds(this.gapMsAt(toM)),
      speed_kph: speedOf(this.base, (baseM) => baseM),
      other_speed_kph: speedOf(this.other, this.alignment.otherM),
    };
  }
}
