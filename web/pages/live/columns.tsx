// The columns of the timing screen. What matters most comes first, as a phone has to scroll for the rest.
import type { ComponentChildren, JSX } from 'preact';
import { formatValue } from '../../../common/format.ts';
import { least } from '../../../common/statistics.ts';
import type { Board, BoardCar } from '../../../racing/live.ts';
import { compoundColour } from '../../colours.ts';

export interface OrderColumn {
  title: string;
  class?: string;
  cell: (car: BoardCar) => ComponentChildren;
}

const STATES: Record<BoardCar['state'], string> = {
  running: '',
  in_pit: 'In pit',
  out_lap: 'Out-lap',
  out: 'Stopped',
  knocked_out: 'Out',
};

export const lapTime = (seconds: number | null): string => formatValue(seconds, { format: 'time' });

export const partName = ({ session }: Board, part: number): string =>
  `${session === 'sprint_qualifying' ? 'SQ' : 'Q'}${part}`;

function Tyre({ tyre, tyre_life }: BoardCar): JSX.Element {
  if (tyre === null) return <>{formatValue(tyre_life)}</>;
  return (
    <>
      <abbr class="tyre" title={tyre.toLowerCase()} style={{ borderColor: compoundColour(tyre) }}>
        {tyre.charAt(0)}
      </abbr>
      {formatValue(tyre_life)}
    </>
  );
}

function LapTime({ seconds, fastest }: Record<'seconds' | 'fastest', number | null>): JSX.Element {
  if (seconds === null || seconds !== fastest) return <>{lapTime(seconds)}</>;
  return (
    <strong class="fastest" title="Fastest">
      {lapTime(seconds)}
    </strong>
  );
}

const figure = (title: string, cell: OrderColumn['cell']): OrderColumn => ({
  title,
  class: 'number',
  cell,
});

const NOW: OrderColumn = {
  title: 'Now',
  class: 'now',
  cell: ({ state, is_retired }) => (is_retired && state === 'out' ? 'Retired' : STATES[state]),
};
const TYRE: OrderColumn = { title: 'Tyre', cell: (car) => <Tyre {...car} /> };
const GAP = figure('Gap', ({ position, gap }) => (position === 1 ? '' : formatValue(gap)));
const INTERVAL = figure('Interval', ({ position, interval }) =>
  position === 1 ? '' : formatValue(interval),
);
const LAPS = figure('Laps', ({ laps }) => formatValue(laps));
const STOPS = figure('Stops', ({ stops }) => formatValue(stops));

const lastLap = (fastest: number | null): OrderColumn =>
  figure('Last lap', ({ last_lap }) => <LapTime seconds={last_lap} fastest={fastest} />);

function qualifyingColumns(board: Board, current: number): OrderColumn[] {
  const timeIn = (part: number, car: BoardCar): number | null => car.part_times?.[part - 1] ?? null;
  const fastestIn = (part: number): number | null =>
    least(board.cars.map((car) => timeIn(part, car)));
  const parts = [1, 2, 3].map((part) =>
    figure(partName(board, part), (car) =>
      // A dash is for a car that is in the part and has no time.
      part > (car.knocked_out_in ?? current) ? (
        ''
      ) : (
        <LapTime seconds={timeIn(part, car)} fastest={fastestIn(part)} />
      ),
    ),
  );
  return [NOW, ...parts, GAP, INTERVAL, TYRE, lastLap(fastestIn(current)), LAPS];
}

/** The columns after the position and the driver. */
export function columnsOf(board: Board): OrderColumn[] {
  const { cars, lap, qualifying, qualifying_part } = board;
  if (qualifying && qualifying_part) return qualifyingColumns(board, qualifying_part);
  const fastest = least(cars.map(({ best_lap }) => best_lap));
  const bestLap = figure('Best lap', ({ best_lap }) => (
    <LapTime seconds={best_lap} fastest={fastest} />
  ));
  return lap === null
    ? [NOW, TYRE, bestLap, GAP, INTERVAL, lastLap(fastest), LAPS]
    : [NOW, TYRE, GAP, INTERVAL, lastLap(fastest), bestLap, STOPS];
}
