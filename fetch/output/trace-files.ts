// A session's samples, beside its laps. The file's name says which laps it has.
import { createWriteStream, existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { createWhole } from '../../common/files.ts';
import { TRACE_LEVELS, type TraceLevel } from '../../racing/channels.ts';
import { sampledLap } from '../../timing/session-files.ts';
import type { SamplesByLap } from '../../timing/traces/samples.ts';
import { tracesCsv, type SampledLap } from '../../timing/traces/trace-layout.ts';
import { folderOf, type FetchedSession } from './session-files.ts';

const fileOf = (folder: string, level: TraceLevel): string =>
  join(folder, `traces-${level}.csv.gz`);

export function tracesOnDisk(folder: string): TraceLevel {
  return TRACE_LEVELS.findLast((level) => existsSync(fileOf(folder, level))) ?? 'none';
}

export async function writeTraces(
  out: string,
  fetched: FetchedSession,
  samples: SamplesByLap,
  level: TraceLevel,
): Promise<void> {
  const { meeting, session, entrants } = fetched;
  function* laps(): Generator<SampledLap> {
    for (const [lap, cut] of samples) yield sampledLap(lap, entrants, cut());
  }
  const folder = folderOf(out, fetched);
  const text = tracesCsv(
    { season: meeting.season, grandPrix: meeting.name, session: session.kind },
    laps(),
  );
  await createWhole(fileOf(folder, level), (file) =>
    pipeline(text, createGzip(), createWriteStream(file)),
  );
  if (level === 'all') await rm(fileOf(folder, 'best'), { force: true });
}
