// What a question asks about, before it is run.
import { groupBy, unique } from '../../common/collections.ts';
import { knownWeekends, LAST_KNOWN_SEASON } from '../../racing/calendar.ts';
import { FIRST_SEASON } from '../../racing/sessions.ts';
import type { Snapshot } from '../engines/engine.ts';
import type { Recorded } from '../model/model.ts';
import { recordsOf } from '../model/recorded.ts';
import { leavesOf } from '../query/filters.ts';
import type { Plan } from '../query/plan.ts';
import { isDecided, isOfSeasons, mayPass, namesKinds, namesSeasons } from './asked.ts';
import { holdingsOf, loadedSeasonsOf, talliesOf, type Holdings, type Tally } from './holdings.ts';
import { seasonMembers, type Session } from './sessions.ts';

/** Something that a question needs, and not every session has on record. */
export interface Need {
  recorded: Recorded;
  /** The question's members that need it. */
  members: string[];
  tallies: Map<number | null, Tally>;
}

export interface Scope {
  /** The seasons that the filters let through. */
  seasons: number[];
  /** Whether it names none, and so means those that are loaded. */
  isOpen: boolean;
  holdings: Holdings;
  /** The sessions that it asks about, of those that have been run. */
  asked: Session[];
  needs: Need[];
}

export function everySeason(loaded: readonly number[]): number[] {
  const count = Math.max(LAST_KNOWN_SEASON, ...loaded) - FIRST_SEASON + 1;
  return Array.from({ length: count }, (_, later) => FIRST_SEASON + later);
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

/** The sessions that are held and, of the kinds that are named or held, those that are missing. */
function withMissing({ cube, tests }: Plan, { all, held }: Holdings, isOpen: boolean): Session[] {
  const nowMs = Date.now();
  const isKindNamed = namesKinds(tests.rows);
  const passing = mayPass(cube, tests.rows, all);
  const alike = groupBy(passing, ({ season, kind }) => (isOpen ? `${season} ${kind}` : kind));
  return [...alike.values()]
    .filter((own) => (isKindNamed && !isOpen) || own.some((session) => held.has(session)))
    .flat()
    .filter(
      (session) =>
        held.has(session) ||
        (cube.reach.kinds.includes(session.kind) &&
          session.overMs < nowMs &&
          isDecided(cube, tests.rows, session)),
    );
}

export async function scopeOf(snapshot: Snapshot, plan: Plan): Promise<Scope> {
  const { cube, tests } = plan;
  const needs: Need[] = [];
  for (const [recorded, members] of recordsOf(cube, membersOf(plan)))
    needs.push({ recorded, members, tallies: await talliesOf(snapshot, cube, recorded) });

  const loaded = await loadedSeasonsOf(snapshot, cube);
  // The results that come with timed weekends would pass for whole careers.
  const lacksHistory =
    cube.fact.family === 'official' && loaded.every((season) => knownWeekends(season).length > 0);
  const isOpen = !namesSeasons(tests.rows) && !lacksHistory;
  const candidates = (isOpen ? loaded : everySeason(loaded)).map((season) => ({
    season,
    members: seasonMembers(season),
  }));
  const seasons = mayPass(cube, tests.rows, candidates).map(({ season }) => season);

  const countsMissing = lacksHistory || isOfSeasons(plan);
  const holdings = await holdingsOf(
    snapshot,
    cube,
    countsMissing || needs.length > 0 || cube.reach.fullerWith ? seasons : [],
  );
  const asked = countsMissing
    ? withMissing(plan, holdings, isOpen)
    : mayPass(cube, tests.rows, [...holdings.held]);
  return { seasons, isOpen, holdings, asked, needs };
}
