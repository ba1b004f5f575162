// What the search can find: drivers, teams and race weekends.
import { isKnown } from '../../common/collections.ts';
import type { Competitor, Competitors } from '../../cube/competitors.ts';
import type { Weekend } from '../../cube/weekends.ts';
import { namesOfPlace } from '../../racing/circuits.ts';
import { spellingsOf } from '../../racing/grand-prix-names.ts';
import { isLoaded } from '../events.ts';
import type { Profile } from '../names.ts';
import { yearsText } from '../years.ts';
import type { Findable } from './rank.ts';

export interface Entry extends Findable {
  title: string;
  /** What tells it from a namesake. */
  detail: string;
  target: { page: Profile; name: string } | Weekend;
}

function competitorEntry(page: Profile, one: Competitor): Entry {
  return {
    title: one.name,
    detail: `${page}, ${yearsText(one.seasons)}`,
    target: { page, name: one.member },
    names: [one.name, one.member, ...one.other_names],
    lastName: one.last_name,
    seasons: one.seasons,
  };
}

function weekendEntry(weekend: Weekend): Entry {
  const { season, grand_prix, circuit, location, country } = weekend;
  const places = [circuit, location].filter(isKnown).flatMap(namesOfPlace);
  return {
    title: `${season} ${grand_prix}`,
    detail: [location, !isLoaded(weekend) && 'not loaded'].filter(Boolean).join(', '),
    target: weekend,
    names: [grand_prix, ...spellingsOf(grand_prix), ...places],
    lesserNames: [country].filter(isKnown),
    seasons: [season],
    isEvent: true,
  };
}

/** The likeliest first: those with the most races, and then the latest weekends that are loaded. */
export function entriesOf(
  { drivers, teams }: Competitors,
  weekends: readonly Weekend[] = [],
): Entry[] {
  const competitors = [
    ...drivers.map((one) => ['driver', one] as const),
    ...teams.map((one) => ['team', one] as const),
  ].sort(([, a], [, b]) => b.races - a.races);
  const latest = weekends.toReversed().sort((a, b) => Number(isLoaded(b)) - Number(isLoaded(a)));
  return [
    ...competitors.map(([page, one]) => competitorEntry(page, one)),
    ...latest.map(weekendEntry),
  ];
}
