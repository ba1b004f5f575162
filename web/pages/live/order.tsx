import type { JSX } from 'preact';
import { formatValue } from '../../../common/format.ts';
import { least } from '../../../common/statistics.ts';
import type { Board, BoardCar } from '../../../racing/live.ts';
import { compoundColour, type Liveries } from '../../colours.ts';
import { Card, Notice } from '../../components/card.tsx';

const STATES: Record<BoardCar['state'], string> = {
  running: '',
  in_pit: 'In pit',
  out_lap: 'Out-lap',
  out: 'Stopped',
  knocked_out: 'Knocked out',
};

const time = (seconds: number | null): string => formatValue(seconds, { format: 'time' });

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

export function Order({ board, liveries }: { board: Board; liveries: Liveries }): JSX.Element {
  const { cars, lap } = board;
  const isRace = lap !== null;
  const fastest = least(cars.map(({ best_lap }) => best_lap));
  const marked = (seconds: number | null): string =>
    `number${seconds !== null && seconds === fastest ? ' fastest' : ''}`;
  const figures = ['Gap', 'Interval', 'Last lap', 'Best lap', isRace ? 'Stops' : 'Laps'];
  return (
    <Card
      title="Order"
      note="As F1's timing screen has it, before penalties. Beside each tyre is its age in laps."
      width="two-thirds"
    >
      {cars.length === 0 ? (
        <Notice>The feed has no cars yet.</Notice>
      ) : (
        <div class="scroll" tabIndex={0}>
          <table class="order">
            <thead>
              <tr>
                <th scope="col" class="number">
                  Pos
                </th>
                <th scope="col">Driver</th>
                <th scope="col">Tyre</th>
                {figures.map((title) => (
                  <th scope="col" class="number">
                    {title}
                  </th>
                ))}
                <th scope="col">Now</th>
              </tr>
            </thead>
            <tbody>
              {cars.map((car) => (
                <tr key={car.car_number} class={/out$/.test(car.state) ? 'gone' : undefined}>
                  <td class="number">{formatValue(car.position)}</td>
                  <td title={car.team ?? undefined}>
                    <span
                      class="swatch"
                      style={{ background: liveries.driver(car.driver).colour }}
                    />
                    {car.driver}
                  </td>
                  <td>
                    <Tyre {...car} />
                  </td>
                  <td class="number">{car.position === 1 ? '' : formatValue(car.gap)}</td>
                  <td class="number">{car.position === 1 ? '' : formatValue(car.interval)}</td>
                  <td class={marked(car.last_lap)}>{time(car.last_lap)}</td>
                  <td class={marked(car.best_lap)}>{time(car.best_lap)}</td>
                  <td class="number">{formatValue(isRace ? car.stops : car.laps)}</td>
                  <td class="muted">{STATES[car.state]}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Card>
  );
}
