import { environment } from '../common/environment.ts';
import { prepareForLive } from '../etl/load-live.ts';
import type { TraceLevel } from '../racing/channels.ts';
import { FREE_TOPICS, SAMPLE_TOPICS } from '../timing/live/message.ts';
import { withWarehouse } from '../warehouse/open.ts';
import { hubAt, type Hub } from './feed/hub.ts';
import { Follower } from './follower.ts';
import { fromDemo, fromRecordings } from './from-replay.ts';
import type { Reporter, MessageSource } from './source.ts';

/** A race in about ten minutes. */
const DEMO_SPEED = 10;

export interface LiveOptions {
  db?: string;
  /** In place of F1's feed: another server, recordings, or the made-up race. */
  url?: string;
  replay?: readonly string[];
  demo?: boolean;
  /** Of a replay or the demo, as a factor. */
  speed?: number;
  /** In seconds. */
  delay?: number;
  /** The folder for the raw recordings. */
  recordings?: string;
  telemetry?: boolean;
  traces?: TraceLevel;
  once?: boolean;
  /** Overrules what `url` and F1TV_TOKEN give. */
  hub?: Partial<Hub>;
}

async function sourceOf(
  options: LiveOptions,
  without: readonly string[],
  reporter: Reporter,
): Promise<MessageSource> {
  const { demo, replay, speed, url, recordings = 'recordings' } = options;
  if (demo) return fromDemo(speed ?? DEMO_SPEED);
  if (replay) return fromRecordings(replay, speed ?? 1);
  const hub = hubAt(url, environment('F1TV_TOKEN'), (message) => reporter.warn(message));
  const topics = [...FREE_TOPICS, ...SAMPLE_TOPICS].filter((topic) => !without.includes(topic));
  const { fromFeed } = await import('./from-feed.ts');
  return fromFeed({ ...hub, ...options.hub }, topics, recordings);
}

/** Checks the source and readies the warehouse. What it resolves to then follows, until the source ends or `stop`. */
export async function openLive(
  options: LiveOptions,
  reporter: Reporter,
): Promise<(stop: AbortSignal) => Promise<void>> {
  const { demo = false, telemetry = true, traces = telemetry ? 'best' : 'none' } = options;
  const without = traces !== 'none' ? [] : telemetry ? ['Position.z'] : SAMPLE_TOPICS;
  const source = await sourceOf(options, without, reporter);
  await withWarehouse(options.db, (warehouse) => prepareForLive(warehouse, demo));
  const settings = {
    say: (message: string) => reporter.say(message),
    warn: (message: string) => reporter.warn(message),
    mode: demo ? 'demo' : options.replay ? 'replay' : 'live',
    traces,
    delaySeconds: options.delay ?? 0,
    without,
    isOnce: options.once ?? false,
  } as const;
  return (stop) =>
    withWarehouse(options.db, (warehouse) =>
      new Follower({ ...settings, warehouse }).run(source, stop),
    );
}
