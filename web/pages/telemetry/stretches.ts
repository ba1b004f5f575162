// The corners and straights of the first lap, and how each lap did in them.
import { foldedWords } from '../../../common/text.ts';
import type { Row, Value } from '../../api.ts';
import type { Figures } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import type { ShownLap, ShownLaps } from './laps.ts';

/** Laps whose times in a stretch differ by less are level, as that is within the traces' noise. */
export const LEVEL_S = 0.02;

export interface Stretch {
  name: string;
  fromM: number;
  toM: number;
  /** Of a corner. */
  apexM: number | null;
  /** Undefined if the quickest two are level. */
  quickest: ShownLap | undefined;
}

const rowOf = ({ comparison }: ShownLap, at: number): Row => comparison.stretches?.[at] ?? {};

function quickestIn(at: number, laps: ShownLaps): ShownLap | undefined {
  const [first, second] = laps
    .map((lap) => ({ lap, lost: lap.prefix ? Number(rowOf(lap, at).time_lost) : 0 }))
    .sort((a, b) => a.lost - b.lost);
  return first && (!second || second.lost - first.lost >= LEVEL_S) ? first.lap : undefined;
}

export function stretchesOf(laps: ShownLaps): Stretch[] {
  const rows = laps[0].comparison.stretches ?? [];
  return rows.map(({ stretch, corner, from_m, to_m, apex_m }, at) => ({
    name: corner === null ? `To ${rows[at + 1]?.stretch ?? 'the line'}` : String(stretch),
    fromM: Number(from_m),
    toM: Number(to_m),
    apexM: corner === null ? null : Number(apex_m),
    quickest: quickestIn(at, laps),
  }));
}

interface Figure {
  column: Column;
  valueAt: (stretch: number) => Value;
}

/** A row for each stretch. A column's name has its lap's, as it is the heading in a CSV file. */
export function stretchFigures(laps: ShownLaps): Figures {
  const ofLap = (lap: ShownLap, name: string, source: string, style: Partial<Column>): Figure => ({
    column: { name: [...foldedWords(lap.name), name].join('_'), title: lap.name, ...style },
    valueAt: (at) => rowOf(lap, at)[source] ?? null,
  });
  const figures = [
    ...laps
      .slice(1)
      .map((lap) => ofLap(lap, 'time_lost', 'time_lost', { unit: 's', format: 'gap' })),
    ...laps.map((lap) => ofLap(lap, 'speed_kph', `${lap.prefix}speed_kph`, { unit: 'km/h' })),
  ];
  return {
    columns: [
      { name: 'stretch', title: 'Stretch' },
      { name: 'corner_class', title: 'Class' },
      ...figures.map(({ column }) => column),
    ],
    data: stretchesOf(laps).map(({ name, apexM }, at) => ({
      stretch: name,
      corner_class:
        apexM === null
          ? 'straight'
          : (rowOf(laps[0], at).corner_class?.toString().replace('_', '-') ?? null),
      ...Object.fromEntries(figures.map(({ column, valueAt }) => [column.name, valueAt(at)])),
    })),
  };
}
