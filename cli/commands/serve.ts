import { Command } from 'commander';
import { checkExposure } from '../../api/settings.ts';
import { environment } from '../../common/environment.ts';
import { messageOf, UserError } from '../../common/errors.ts';
import type { OpenOptions } from '../../cube/open.ts';
import { QUERY_LIMITS } from '../../cube/query/query.ts';
import type { LiveOptions } from '../../live/live.ts';
import { addCubeOptions } from '../asking.ts';
import { DEMO_NOTICE } from '../load-report.ts';
import { commaList, examples, positiveNumber, wholeNumber } from '../options.ts';
import { note } from '../output.ts';
import { runEtl } from './etl.ts';
import { addLiveOptions, prepareLive } from './live.ts';

interface Options extends OpenOptions, LiveOptions {
  live?: boolean;
  host: string;
  port: number;
  auth: boolean;
  cors?: string[];
  timeout: number;
  build?: boolean;
}

async function prepareWarehouse({ db, build }: Options): Promise<void> {
  const [{ withWarehouse }, { findLastLoad, isUnbuilt }] = await Promise.all([
    import('../../warehouse/open.ts'),
    import('../../warehouse/state.ts'),
  ]);
  const { isDemo, mustBuild } = await withWarehouse(db, async (warehouse) => {
    const last = await findLastLoad(warehouse);
    return {
      isDemo: last?.is_demo,
      mustBuild: build && (!last || (await isUnbuilt(warehouse, last))),
    };
  });
  if (mustBuild) await runEtl({ db });
  else if (isDemo) note(DEMO_NOTICE);
}

function isLive({ live, replay, demo, speed, delay, recordings, url }: Options): boolean {
  if (live || replay || demo) return true;
  if ((speed ?? delay ?? recordings ?? url) === undefined) return false;
  throw new UserError('--speed, --delay, --recordings and --url need --live.');
}

async function runServe(options: Options): Promise<void> {
  const settings = {
    token: environment('F1DW_TOKEN'),
    isOpen: !options.auth,
    corsOrigins: options.cors ?? commaList(environment('F1DW_CORS_ORIGINS') ?? ''),
  };
  checkExposure(options.host, settings);
  const isFollowing = isLive(options);
  await prepareWarehouse(options);
  const follow = isFollowing ? await prepareLive(options) : undefined;
  const { serve } = await import('../../api/server.ts');
  const server = await serve({
    ...options,
    ...settings,
    live: isFollowing,
    timeoutSeconds: options.timeout,
  });
  // A second signal finds no handler, and ends the process at once.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
  console.log(`Serving on ${server.url}\nThe API is described at ${server.url}/docs`);
  if (!follow) return;
  console.log(`Follow the session at ${server.url}/?page=live`);
  // What is loaded can still be asked about, whatever becomes of the feed.
  await follow().catch((error: unknown) => {
    note(`f1dw: ${messageOf(error)}`);
    process.exitCode = 1;
  });
}

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('serve the dashboard and the API')
    .option('--port <n>', 'the port; 0 takes a free one', wholeNumber, 4000)
    .option(
      '--host <host>',
      'the address; any but loopback needs F1DW_TOKEN or --no-auth',
      '127.0.0.1',
    )
    .option('--no-auth', 'let other machines in without a token')
    .option(
      '--cors <origins>',
      'origins whose pages may call the API (default: F1DW_CORS_ORIGINS)',
      commaList,
    )
    .option(
      '--timeout <seconds>',
      'how long one query may take',
      positiveNumber,
      QUERY_LIMITS.seconds as number,
    )
    .option('--build', 'if there is no warehouse, build one first, as "f1dw etl" does')
    .option('--live', 'follow the live feed too, as "f1dw live" does, with the options below');
  return addCubeOptions(addLiveOptions(command))
    .addHelpText(
      'after',
      examples(
        'f1dw serve --build',
        'f1dw serve --live --delay 45',
        'f1dw serve --port 8080 --cors https://example.com',
      ),
    )
    .action(runServe);
}
