// CarData and Position: four samples a second of every car. Only a few small numbers of each are kept.
import { asList, asObject, asText, type JsonObject } from '../../common/json.ts';
import type { Channel, Samples } from '../laps/telemetry-means.ts';
import type { TopicReader } from './stream.ts';

/** The feed's name for each channel. */
const CAR_CHANNELS: Record<Channel, string> = {
  rpm: '0',
  speedKph: '2',
  gear: '3',
  throttle: '4',
  brake: '5',
  drs: '45',
};
const POSITION_CHANNELS = { xDm: 'X', yDm: 'Y' };

/** Positions are within 3 km of a circuit's origin, so every reading fits into 16 bits. */
const NO_READING = -0x8000;

/** Thirty hours of samples, and twice the cars of any grid. */
const MOST_SAMPLES = 2 ** 19;
const MOST_CARS = 50;

export class Telemetry<Name extends string> {
  /** The moment of each sample, in UTC. */
  readonly utcMs: number[] = [];
  /** The moment at which the session's clock read 0. Messages can only be late, so the least delayed tells. */
  zeroUtcMs = -Infinity;
  private readonly cars = new Map<string, Int16Array>();
  private readonly names: string[];
  private readonly keys: string[];
  private readonly least: number;

  constructor(channels: Record<Name, string>, least: number) {
    this.names = Object.keys(channels);
    this.keys = Object.values(channels);
    this.least = least;
  }

  of(carNumber: string): Samples<Name> & { zeroUtcMs: number } {
    const values = this.cars.get(carNumber);
    const { names } = this;
    return {
      utcMs: this.utcMs,
      zeroUtcMs: this.zeroUtcMs,
      reading(channel) {
        const offset = names.indexOf(channel);
        return (sample) => {
          const value = values?.[sample * names.length + offset] ?? NO_READING;
          return value === NO_READING ? null : value;
        };
      },
    };
  }

  /** `within` names the object of each car that has its channels, if it does not have them itself. */
  add(utc: unknown, atMs: number, cars: JsonObject | null, within?: string): void {
    // Without its Z, a moment would be read in the machine's time zone.
    const utcMs = Date.parse(asText(utc)?.replace(/Z?$/, 'Z') ?? '');
    if (!(utcMs > (this.utcMs.at(-1) ?? 0)) || this.utcMs.length === MOST_SAMPLES) return;
    const { keys, least } = this;
    this.zeroUtcMs = Math.max(this.zeroUtcMs, utcMs - atMs);
    const start = (this.utcMs.push(utcMs) - 1) * keys.length;
    for (const number in cars) {
      const channels = asObject(within ? asObject(cars[number])?.[within] : cars[number]);
      const values = channels && this.roomFor(number, start + keys.length);
      for (let offset = 0; values && offset < keys.length; offset++) {
        const value = channels[keys[offset] ?? ''];
        if (typeof value === 'number' && value >= least && value < -NO_READING)
          values[start + offset] = value;
      }
    }
  }

  private roomFor(number: string, length: number): Int16Array | undefined {
    const values = this.cars.get(number);
    if (values ? values.length >= length : this.cars.size === MOST_CARS) return values;
    const grown = new Int16Array(2 * length).fill(NO_READING);
    grown.set(values ?? []);
    this.cars.set(number, grown);
    return grown;
  }
}

export function carDataReader(): TopicReader<Telemetry<Channel>> {
  const telemetry = new Telemetry(CAR_CHANNELS, 0);
  return {
    take(message, atMs) {
      for (const { Utc, Cars } of asList(message.Entries))
        telemetry.add(Utc, atMs, asObject(Cars), 'Channels');
    },
    result: () => telemetry,
  };
}

export function positionsReader(): TopicReader<Telemetry<keyof typeof POSITION_CHANNELS>> {
  const positions = new Telemetry(POSITION_CHANNELS, NO_READING);
  return {
    take(message, atMs) {
      for (const { Timestamp, Entries } of asList(message.Position))
        positions.add(Timestamp, atMs, asObject(Entries));
    },
    result: () => positions,
  };
}
