// The sessions that a question asks about, and that its answer does not rest on.
import { preferring } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { FIRST_TIMED_SEASON } from '../../racing/sessions.ts';
import type { Cube } from '../model/model.ts';
import { canBeIn } from '../model/recorded.ts';
import type { Plan } from '../query/plan.ts';
import type { Gap } from '../query/query.ts';
import { fetchable, notInSource, whyNotHeld, whyNotRecorded } from './causes.ts';
import type { Holdings } from './holdings.ts';
import type { Need, Scope } from './scope.ts';
import type { Session } from './sessions.ts';
import { sessionsText, sharesText } from './wording.ts';

/** A gap, with the sessions that are missing. */
export interface FoundGap extends Gap {
  lacking: Session[];
}

/** A few laps without a compound are no gap, but a session with more holes than values is. */
function lacksRecord({ recorded, tallies }: Need, { key }: Session): boolean {
  const { known = 0, facts = 0 } = tallies.get(key) ?? {};
  // A session without rows, such as a race without a pass, has nothing that could lack a value.
  return (known === 0 && facts > 0) || (!recorded.isOfSomeRows && known < facts / 2);
}

export function hasGaps({ asked, holdings, needs }: Scope): boolean {
  return asked.some(
    (one) => !holdings.held.has(one) || needs.some((need) => lacksRecord(need, one)),
  );
}

/** The gap of the sessions that the cube has no rows of. */
export function sessionGaps(cube: Cube, holdings: Holdings, asked: readonly Session[]): FoundGap[] {
  const lacking = asked.filter((session) => !holdings.held.has(session));
  if (lacking.length === 0) return [];
  const why = whyNotHeld(cube, holdings, lacking);
  const shares = sharesText(asked, lacking);
  const message = `This covers ${shares.startsWith('none') ? '' : 'only '}${shares}. ${why.message}`;
  const counts = { known: asked.length - lacking.length, asked: asked.length };
  return [{ ...why, message, members: [], ...counts, lacking }];
}

/** The gap of the sessions that the cube has only some of the rows of. */
export function partGaps(
  { cube, measures }: Plan,
  holdings: Holdings,
  asked: readonly Session[],
): FoundGap[] {
  const { fullerWith } = cube.reach;
  if (!fullerWith) return [];
  const members = measures.filter((name) => fullerWith.measures.includes(name));
  const held = asked.filter((session) => holdings.held.has(session));
  const lacking = held.filter(({ loaded }) => !loaded.includes(fullerWith.fact.name));
  if (members.length === 0 || lacking.length === 0) return [];
  const recent = lacking.filter(({ season }) => season >= FIRST_TIMED_SEASON);
  const why =
    recent.length > 0
      ? fetchable(recent, 'those that its sources have')
      : notInSource(`No source has them before ${FIRST_TIMED_SEASON}.`);
  const message = `${fullerWith.what} are loaded for ${sharesText(held, lacking)}. ${fullerWith.without} ${why.message}`;
  const counts = { known: held.length - lacking.length, asked: held.length };
  return [{ ...why, message, members, ...counts, lacking }];
}

/** The gaps of the values that some of the loaded sessions do not have on record. */
export function valueGaps(
  cube: Cube,
  { holdings, needs }: Scope,
  asked: readonly Session[],
): FoundGap[] {
  const loaded = asked.filter((session) => holdings.held.has(session));
  return needs.flatMap((need) => {
    const { recorded, members, tallies } = need;
    // A figure that has all of DRS's years is whole, though the question takes in later ones.
    const held = preferring(loaded, (session) => canBeIn(recorded, session));
    const total = (sessions: readonly Session[], what: 'known' | 'facts'): number =>
      sum(sessions.map(({ key }) => tallies.get(key)?.[what] ?? 0));
    const lacking = held.filter((session) => lacksRecord(need, session));
    if (lacking.length === 0) return [];
    const isPatchy = lacking.every((session) => total([session], 'known') > 0);
    const sharePct = Math.round((100 * total(held, 'known')) / total(held, 'facts'));
    const isNone = total(held, 'known') === 0;
    const part = isPatchy
      ? `${sharePct}% of the ${cube.reach.rows} of ${sessionsText(held)}`
      : sharesText(held, lacking);
    const what = `${recorded.what} (${members.join(', ')})`;
    const extent = isNone ? `no ${what} for ${sessionsText(held)}` : `${what} for only ${part}`;
    const why = whyNotRecorded(recorded, tallies, holdings, lacking);
    const message = `There is ${extent}. ${why.message}`;
    const withAny = held.filter((session) => total([session], 'known') > 0);
    return [{ ...why, message, members, known: withAny.length, asked: held.length, lacking }];
  });
}
