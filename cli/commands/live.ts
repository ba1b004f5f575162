import { Command, InvalidArgumentError, Option } from 'commander';
import { UserError } from '../../common/errors.ts';
import type { LiveOptions } from '../../live/live.ts';
import { keepHeapSmall } from '../v8-tuning.ts';
import { dbOption, examples, positiveNumber, tracesOption } from '../options.ts';
import { note, print } from '../output.ts';

/** Streams run a minute or two behind. What is held back stays in memory. */
const LONGEST_DELAY_S = 3600;

function speed(text: string): number {
  if (text === 'max') return Infinity;
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a number above 0, or max.');
  return positiveNumber(text);
}

function delay(text: string): number {
  if (!(text.trim() && Number(text) >= 0 && Number(text) <= LONGEST_DELAY_S))
    throw new InvalidArgumentError(`It must be 0 to ${LONGEST_DELAY_S} seconds.`);
  return Number(text);
}

export function addLiveOptions(command: Command): Command {
  const ofFeed = ['url', 'recordings'];
  return command
    .addOption(
      new Option('--replay <paths...>', 'play recordings in place of the feed').conflicts(ofFeed),
    )
    .addOption(new Option('--demo', 'play a made-up race').conflicts([...ofFeed, 'replay']))
    .option('--speed <n|max>', 'how fast to play (default: 1; the demo, 10)', speed)
    .option('--delay <seconds>', 'hold everything back, to match television', delay)
    .option('--recordings <dir>', 'where the raw feed is written (default: recordings)')
    .option('--url <url>', "another server that speaks F1's protocol; it never gets F1TV_TOKEN")
    .option('--no-telemetry', 'leave out the car data that F1TV_TOKEN brings')
    .addOption(tracesOption());
}

/** Resolves, once the warehouse is ready, to what follows the session until a signal. */
export async function prepareLive(options: LiveOptions): Promise<() => Promise<void>> {
  if (options.speed !== undefined && !options.replay && !options.demo)
    throw new UserError('--speed is for --replay and --demo. The feed has its own.');
  const { openLive } = await import('../../live/live.ts');
  const follow = await openLive(options, {
    say: print,
    warn: (message) => note(`Warning: ${message}`),
  });
  keepHeapSmall();
  const stopper = new AbortController();
  // A second signal finds no handler, and ends the process at once.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopper.abort());
  if (options.demo) note('This race is made up, with every name and time in it.');
  return () => follow(stopper.signal);
}

export function liveCommand(): Command {
  const command = new Command('live')
    .description("follow F1's live timing: record it, and load each lap as it ends")
    .addOption(dbOption());
  return addLiveOptions(command)
    .option('--once', 'end with the session, and do not wait for the next')
    .addHelpText(
      'after',
      examples(
        'f1dw live',
        'f1dw live --delay 45',
        'f1dw live --replay recordings --speed 20',
        'f1dw serve --live --demo',
      ),
    )
    .action(async (options: LiveOptions) => (await prepareLive(options))());
}
