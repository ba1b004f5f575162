// A session is replaced whole, so poorer input can wipe out richer. That is allowed, with a
// warning.
import { groupBy } from '../../common/collections.ts';
import { counted, thousands } from '../../common/text.ts';
import type { Fact } from '../../schema/fact.ts';
import type { Star } from '../dimensions/star.ts';
import type { TiedFile } from '../facts/kind.ts';
import type { IssueLog } from '../read/issues.ts';
import type { Dropped, PlannedBatch } from './facts.ts';

/** A session that keeps less than this share of its rows was probably replaced by mistake. */
const SHRINK_WARNING_SHARE = 0.8;

const toLoadAgain = (paths: string): string => `load ${paths.replaceAll('\n', ' and ')} again`;

export function warnOfLosses(planned: readonly PlannedBatch[], star: Star, log: IssueLog): void {
  for (const { fact, session, stored, rows, lacks = [], outcome, isMerged } of planned) {
    if (!stored || outcome !== 'replaced' || isMerged) continue;
    const losses = [
      rows.length < stored.rows_loaded * SHRINK_WARNING_SHARE &&
        `far fewer rows in ${fact.name}, ${counted(rows.length, 'row')} in place of ${thousands(stored.rows_loaded)}`,
      lacks.length > 0 && `lost its ${lacks.join(', ')}`,
    ].filter(Boolean);
    if (losses.length === 0) continue;
    log.warn(
      `The ${star.titleOf(session)} now has ${losses.join(', and has ')}. To undo that, ${toLoadAgain(stored.paths)}.`,
    );
  }
}

/** One warning for each session, though its traces may come in a thousand files. */
export function warnOfShortfalls(tied: TiedFile['sessions'], star: Star, log: IssueLog): void {
  for (const [sessionKey, own] of groupBy(tied, (one) => one.sessionKey)) {
    const [first, ...others] = own.flatMap(({ shortfalls }) => shortfalls);
    const more =
      others.length > 0
        ? ` The ${nounFor(own[0].fact)} cube has the reasons for ${counted(others.length, 'more lap')}.`
        : '';
    if (first)
      log.warn(`In the ${star.titleOf(star.sessions.byKey(sessionKey))}, ${first}.${more}`);
  }
}

/** The role of a fact's files, such as "traces", is also what users call its rows. */
const nounFor = (fact?: Fact): string => fact?.lifetime.loadedFrom?.[0] ?? 'rows';

export function warnOfDropped(
  { fact, sessionKey, paths }: Dropped,
  star: Star,
  log: IssueLog,
): void {
  const title = star.titleOf(star.sessions.byKey(sessionKey));
  log.warn(
    `The ${nounFor(fact)} of the ${title} went with the ${nounFor(fact.lifetime.tiedTo)} that were replaced. To have them back, ${toLoadAgain(paths)}.`,
  );
}
