// What follows from the families and lifetimes that the facts declare.
import { unique } from '../common/collections.ts';
import type { Fact, InputRole } from './fact.ts';
import { FACTS } from './star.ts';

/** The facts that are read from files. Each has a row in load_session for every session. */
export const LOADED_FACTS = FACTS.filter(({ lifetime }) => lifetime.loadedFrom);

/** The facts that this fact is part of or derived from. A loaded fact has none. */
export function parentsOf({ lifetime: { partOf, derivedFrom = [] } }: Fact): readonly Fact[] {
  return partOf ? [partOf] : derivedFrom;
}

/** A fact, its details, and all that is worked out from them. */
export function withDescendants(fact: Fact): Fact[] {
  const children = FACTS.filter((other) => parentsOf(other).includes(fact));
  return unique([fact, ...children.flatMap(withDescendants)]);
}

/** The loaded facts that a fact's rows come from in the end, or take values from. */
export function loadedAncestorsOf(fact: Fact): Fact[] {
  const { loadedFrom, completedFrom = [] } = fact.lifetime;
  const above = [...parentsOf(fact), ...completedFrom].flatMap(loadedAncestorsOf);
  return unique(loadedFrom ? [fact, ...above] : above);
}

/**
 * The facts that are deleted when a session's rows of `fact` are replaced, as traces are with laps.
 */
export function factsTiedTo(fact: Fact): Fact[] {
  return LOADED_FACTS.filter(({ lifetime }) => lifetime.tiedTo === fact);
}

export function factsLoadedFrom(role: InputRole): Fact[] {
  return LOADED_FACTS.filter(({ lifetime }) => lifetime.loadedFrom?.includes(role));
}

/**
 * What the files of a role hold: `official` results; the facts of timed `sessions`; facts that are
 * `tied` to stored ones, and so are loaded last; or none.
 */
export function contentOf(role: InputRole): 'official' | 'sessions' | 'tied' | null {
  const [fact] = factsLoadedFrom(role);
  if (!fact) return null;
  if (fact.family === 'official') return 'official';
  return fact.lifetime.tiedTo ? 'tied' : 'sessions';
}

/**
 * Whether each of a fact's rows is a lap of a timed session, so that its row count is a lap count.
 */
export function countsLaps({ family, columns }: Fact): boolean {
  return family === 'timed' && 'lap_time_ms' in columns;
}
