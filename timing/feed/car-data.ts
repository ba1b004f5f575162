// CarData: four samples a second of every car. Only five small numbers of each are kept.
import { asList, asObject, asText } from '../../common/json.ts';
import type { CarData, Channel } from '../laps/telemetry-means.ts';
import { eachMessage, type Stream } from './stream.ts';

/** The feed's number for each channel. */
const CHANNELS: Record<Channel, string> = {
  rpm: '0',
  speedKph: '2',
  gear: '3',
  brake: '5',
  drs: '45',
};

const CHANNEL_NAMES = Object.keys(CHANNELS) as Channel[];
const CHANNEL_KEYS = Object.values(CHANNELS);
const NO_READING = 0xffff;

/** Thirty hours of samples, and twice the cars of any grid. */
const MOST_SAMPLES = 2 ** 19;
const MOST_CARS = 50;

export class Telemetry {
  /** The moment of each sample, in UTC. */
  readonly utcMs: number[] = [];
  /** The moment at which the session's clock read 0. Messages can only be late, so the least delayed tells. */
  zeroUtcMs = -Infinity;
  private readonly cars = new Map<string, Uint16Array>();

  of(carNumber: string): CarData {
    const values = this.cars.get(carNumber);
    return {
      utcMs: this.utcMs,
      zeroUtcMs: this.zeroUtcMs,
      reading(channel) {
        const offset = CHANNEL_NAMES.indexOf(channel);
        return (sample) => {
          const value = values?.[sample * CHANNEL_KEYS.length + offset] ?? NO_READING;
          return value === NO_READING ? null : value;
        };
      },
    };
  }

  add(utcMs: number, atMs: number, cars: Record<string, unknown>): void {
    if (!(utcMs > (this.utcMs.at(-1) ?? 0)) || this.utcMs.length === MOST_SAMPLES) return;
    this.zeroUtcMs = Math.max(this.zeroUtcMs, utcMs - atMs);
    const start = (this.utcMs.push(utcMs) - 1) * CHANNEL_KEYS.length;
    for (const number in cars) {
      const channels = asObject(asObject(cars[number])?.Channels);
      const values = channels && this.roomFor(number, start + CHANNEL_KEYS.length);
      for (let offset = 0; values && offset < CHANNEL_KEYS.length; offset++) {
        const value = channels[CHANNEL_KEYS[offset] ?? ''];
        if (typeof value === 'number' && value >= 0 && value < NO_READING)
          values[start + offset] = value;
      }
    }
  }

  private roomFor(number: string, length: number): Uint16Array | undefined {
    const values = this.cars.get(number);
    if (values ? values.length >= length : this.cars.size === MOST_CARS) return values;
    const grown = new Uint16Array(2 * length).fill(NO_READING);
    grown.set(values ?? []);
    this.cars.set(number, grown);
    return grown;
  }
}

export async function readCarData(stream: Stream): Promise<Telemetry> {
  const telemetry = new Telemetry();
  await eachMessage(stream, (message, atMs) => {
    for (const entry of asList(message.Entries)) {
      // Without its Z, a moment would be read in the machine's time zone.
      const utc = asText(entry.Utc)?.replace(/Z?$/, 'Z');
      telemetry.add(Date.parse(utc ?? ''), atMs, asObject(entry.Cars) ?? {});
    }
  });
  return telemetry;
}
