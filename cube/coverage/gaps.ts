// The sessions that a question asks about, and that its answer does not rest on.
import { preferring, unique } from '../../common/collections.ts';
import { sum } from '../../common/statistics.ts';
import { listed } from '../../common/text.ts';
import { knownWeekends } from '../../racing/calendar.ts';
import type { Snapshot } from '../engines/engine.ts';
import type { Cube, Recorded } from '../model/model.ts';
import { canBeIn, recordsOf } from '../model/recorded.ts';
import { leavesOf } from '../query/filters.ts';
import type { Plan } from '../query/plan.ts';
import type { Gap } from '../query/query.ts';
import { isDecided, isOfSeasons, mayPass, namesKinds, namesSeasons } from './asked.ts';
import { whyNotHeld, whyNotRecorded } from './causes.ts';
import { holdingsOf, talliesOf, type Holdings, type Tally } from './holdings.ts';
import type { Session } from './sessions.ts';
import { sessionsText, sharesText } from './wording.ts';

/** What a question asks about, before it is run. */
export interface Scope {
  holdings: Holdings;
  /** The sessions that it asks about, of those that have been run. */
  asked: Session[];
  /** What it needs that not every session has on record, with the members that need it. */
  needs: { recorded: Recorded; members: string[]; tallies: Map<number | null, Tally> }[];
}

/** A gap, with the sessions that are missing. */
export interface FoundGap extends Gap {
  lacking: Session[];
}

function askedOf(plan: Plan, { all, held, begun }: Holdings): Session[] {
  const { cube, tests } = plan;
  const nowMs = Date.now();
  // A question that names no season means those that are loaded, and likewise for kinds of session.
  const passing = mayPass(cube, tests.rows, namesSeasons(tests.rows) ? all : begun);
  if (!isOfSeasons(plan)) return passing.filter((session) => held.has(session));
  const kinds = namesKinds(tests.rows)
    ? cube.reach.kinds
    : unique(passing.filter((session) => held.has(session)).map(({ kind }) => kind));
  return passing.filter(
    (session) =>
      held.has(session) ||
      (kinds.includes(session.kind) &&
        session.overMs < nowMs &&
        isDecided(cube, tests.rows, session)),
  );
}

/** Every member that a question shows, sorts by or filters on. */
function membersOf({ by, measures, order, tests }: Plan): string[] {
  const filtered = [...tests.rows, ...tests.groups].flatMap(leavesOf);
  return unique([
    ...measures,
    ...[...by, ...filtered].map(({ member }) => member),
    ...order.map(({ name }) => name),
  ]);
}

export async function scopeOf(snapshot: Snapshot, plan: Plan): Promise<Scope> {
  const holdings = await holdingsOf(snapshot, plan.cube);
  const needs: Scope['needs'] = [];
  for (const [recorded, members] of recordsOf(plan.cube, membersOf(plan)))
    needs.push({ recorded, members, tallies: await talliesOf(snapshot, plan.cube, recorded) });
  return { holdings, asked: askedOf(plan, holdings), needs };
}

/** The gap of the sessions that the cube has no rows of. */
export function sessionGaps(cube: Cube, holdings: Holdings, asked: readonly Session[]): FoundGap[] {
  const lacking = asked.filter((session) => !holdings.held.has(session));
  if (lacking.length === 0) return [];
  const why = whyNotHeld(cube, holdings, lacking);
  const message = `This covers only ${sharesText(asked, lacking)}. ${why.message}`;
  const counts = { known: asked.length - lacking.length, asked: asked.length };
  return [{ ...why, message, members: [], ...counts, lacking }];
}

/**
 * A career's totals look whole, also where the only results are those that came with timed
 * weekends.
 */
export function historyGaps({ cube, tests }: Plan, holdings: Holdings): FoundGap[] {
  const { all, held, begun } = holdings;
  const isEverySeason = cube.fact.family === 'official' && !namesSeasons(tests.rows);
  if (!isEverySeason || !begun.every(({ season }) => knownWeekends(season).length > 0)) return [];
  const kinds = unique([...held].map(({ kind }) => kind));
  const ever = mayPass(cube, tests.rows, all).filter(
    ({ kind, season, overMs }) =>
      kinds.includes(kind) && season >= cube.reach.since && overMs < Date.now(),
  );
  return sessionGaps(cube, holdings, ever);
}

/** The gaps of the values that some of the loaded sessions do not have on record. */
export function valueGaps(
  cube: Cube,
  { holdings, needs }: Scope,
  asked: readonly Session[],
): FoundGap[] {
  const loaded = asked.filter((session) => holdings.held.has(session));
  return needs.flatMap(({ recorded, members, tallies }) => {
    // A figure that has all of DRS's years is whole, though the question takes in later ones.
    const held = preferring(loaded, (session) => canBeIn(recorded, session));
    const total = (sessions: readonly Session[], what: 'known' | 'facts'): number =>
      sum(sessions.map(({ key }) => tallies.get(key)?.[what] ?? 0));
    // A few laps without a compound are no gap, but a session with more holes than values is.
    const lacking = held.filter(({ key }) => {
      const { known = 0, facts = 0 } = tallies.get(key) ?? {};
      return known === 0 || (!recorded.isOfSomeRows && known < facts / 2);
    });
    if (lacking.length === 0) return [];
    const isPatchy = lacking.every((session) => total([session], 'known') > 0);
    const sharePct = Math.round((100 * total(held, 'known')) / total(held, 'facts'));
    const extent = isPatchy
      ? `known for only ${sharePct}% of the ${cube.reach.rows} of ${sessionsText(held)}`
      : total(held, 'known') === 0
        ? `unknown for ${sessionsText(held)}`
        : `known for only ${sharesText(held, lacking)}`;
    const why = whyNotRecorded(recorded, tallies, lacking);
    const message = `${listed(members)} ${members.length > 1 ? 'are' : 'is'} ${extent}. ${why.message}`;
    const withAny = held.filter((session) => total([session], 'known') > 0);
    return [{ ...why, message, members, known: withAny.length, asked: held.length, lacking }];
  });
}
