// OpenF1's telemetry, which takes a request or two for each car.
import { groupBy, isKnown } from '../../common/collections.ts';
import { forgetDeadDrs, type Channel } from '../../timing/laps/telemetry-means.ts';
import { addMeans, inOrder } from '../../timing/openf1/car-data.ts';
import type { Openf1Session } from '../../timing/openf1/openf1-laps.ts';
import {
  lapsToTrace,
  samplesOf,
  type FlyingLap,
  type SamplesByLap,
} from '../../timing/traces/samples.ts';
import { Samples, type ListedSession, type Span } from '../openf1/api.ts';
import { attempt, UpstreamError } from '../upstream/upstream.ts';
import type { SessionRequest } from './source.ts';

/** Collects the cars that lack one kind of sample, and the reason, for a single warning. */
class MissingSamples {
  readonly cars: string[] = [];
  private reason = 'OpenF1 has none';

  rowsOf<Row>(car: string, reply: Row[] | UpstreamError): Row[] {
    if (reply instanceof UpstreamError) this.reason = reply.message;
    const rows = reply instanceof UpstreamError ? [] : reply;
    if (rows.length === 0) this.cars.push(car);
    return rows;
  }

  tell(what: string, carsAsked: number, { onMissing }: SessionRequest): void {
    if (this.cars.length === 0) return;
    onMissing(
      this.cars.length === carsAsked ? what : `the ${what} of car ${this.cars.join(', ')}`,
      this.reason,
    );
  }
}

/** Sets the laps' telemetry means, and resolves to the samples of the laps that get a trace. */
export async function addTelemetry(
  request: SessionRequest,
  own: ListedSession,
  { laps, zeroUtcMs }: Openf1Session,
  onCar: () => void,
): Promise<SamplesByLap> {
  const { upstream, withTelemetry, traces } = request;
  const sampled: SamplesByLap = new Map();
  const momentsMs = laps.flatMap(({ startMs, endMs }) => [startMs, endMs]).filter(isKnown);
  if (momentsMs.length === 0)
    return (request.onMissing('telemetry', 'Its laps have no dates'), sampled);
  // Dates are asked for in whole seconds.
  const spanOf = (fromMs: number, toMs: number): Span => ({
    fromMs: zeroUtcMs + fromMs,
    toMs: zeroUtcMs + toMs + 1000,
  });
  const whole = spanOf(Math.min(...momentsMs), Math.max(...momentsMs));
  const carData = new Samples('car_data', upstream, own, whole);
  const location = new Samples('location', upstream, own, whole);
  // A single lap is asked for by its dates, as it is a sixtieth of a race's bytes. For two or more,
  // asking for the car's whole session takes fewer requests.
  const spanOfOnly = ([lap, another]: readonly FlyingLap[]): Span | undefined =>
    lap && !another ? spanOf(lap.startMs, lap.startMs + lap.timeMs) : undefined;

  const byCar = groupBy(laps, ({ carNumber }) => carNumber);
  const noData = new MissingSamples();
  const noPositions = new MissingSamples();
  let heard: Set<string | null> | null | undefined;
  let carsTraced = 0;
  for (const [car, ownLaps] of byCar) {
    const traced = lapsToTrace(ownLaps, traces);
    if (withTelemetry || traced.length > 0) {
      const span = withTelemetry ? undefined : spanOfOnly(traced);
      const rows = noData.rowsOf(
        car,
        heard?.has(car) === false ? [] : await attempt(carData.of(car, span)),
      );
      if (withTelemetry) addMeans(ownLaps, rows, zeroUtcMs);
      // If the first car has no samples, one short query of all cars may spare nineteen requests.
      if (heard === undefined) heard = rows.length === 0 ? await carData.carsHeard() : null;
      if (rows.length > 0 && traced.length > 0) {
        const fixes = noPositions.rowsOf(car, await attempt(location.of(car, spanOfOnly(traced))));
        const data = { ...inOrder<Channel>(rows), zeroUtcMs };
        const positions = inOrder<'xDm' | 'yDm'>(fixes);
        for (const lap of traced) {
          const samples = samplesOf(lap, data, positions);
          sampled.set(lap, () => samples);
        }
        carsTraced++;
      }
    }
    onCar();
  }
  forgetDeadDrs(laps);
  noData.tell('telemetry', byCar.size, request);
  noPositions.tell('track maps', carsTraced, request);
  return sampled;
}
