import type { JSX } from 'preact';
import { groupBy } from '../../../common/collections.ts';
import { formatValue } from '../../../common/format.ts';
import type { Board, BoardCar } from '../../../racing/live.ts';
import type { Liveries } from '../../colours.ts';
import { Card, Notice } from '../../components/card.tsx';
import { columnsOf, lapTime, partName } from './columns.tsx';

const NOTES = {
  any: "As F1's timing screen has it, before penalties. Beside each tyre is its age in laps.",
  qualifying: 'A gap is to the fastest lap of the last part that the car reached.',
};

const isAtRisk = ({ qualifying }: Board, { car_number }: BoardCar): boolean =>
  Boolean(qualifying?.drop_zone.includes(car_number));

/** The line that a car is below in qualifying. Those above every line have none. */
function lineAbove(board: Board, car: BoardCar): string {
  if (car.knocked_out_in) return `Knocked out in ${partName(board, car.knocked_out_in)}`;
  if (!isAtRisk(board, car)) return '';
  const cutOff = board.qualifying?.cut_off_time;
  return `Drop zone · ${cutOff ? `cut-off ${lapTime(cutOff)}` : 'no cut-off time yet'}`;
}

export function Order({ board, liveries }: { board: Board; liveries: Liveries }): JSX.Element {
  const columns = columnsOf(board);
  const row = (car: BoardCar): JSX.Element => (
    <tr key={car.car_number} class={/out$/.test(car.state) ? 'gone' : undefined}>
      <td class="number">{formatValue(car.position)}</td>
      <th scope="row" title={car.team ?? undefined}>
        <span class="swatch" style={{ background: liveries.driver(car.driver).colour }} />
        {car.driver}
      </th>
      {columns.map((column) => (
        <td class={column.class}>{column.cell(car)}</td>
      ))}
    </tr>
  );
  const note = board.qualifying ? `${NOTES.any} ${NOTES.qualifying}` : NOTES.any;
  return (
    <Card title="Order" note={note} width="two-thirds">
      {board.cars.length === 0 ? (
        <Notice>The feed has no cars yet.</Notice>
      ) : (
        <div class="scroll" tabIndex={0} role="group" aria-label="Timing screen">
          <table class="order">
            <thead>
              <tr>
                <th scope="col" class="number">
                  Pos
                </th>
                <th scope="col">Driver</th>
                {columns.map((column) => (
                  <th scope="col" class={column.class}>
                    {column.title}
                  </th>
                ))}
              </tr>
            </thead>
            {[...groupBy(board.cars, (car) => lineAbove(board, car))].map(([line, cars]) => (
              <tbody class={cars.some((car) => isAtRisk(board, car)) ? 'drop-zone' : undefined}>
                {line && (
                  <tr>
                    <th scope="rowgroup" colSpan={columns.length + 2}>
                      {line}
                    </th>
                  </tr>
                )}
                {cars.map(row)}
              </tbody>
            ))}
          </table>
        </div>
      )}
    </Card>
  );
}
