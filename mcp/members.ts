// What there is to ask about, in portions that an assistant has room for.
import { groupBy, unique } from '../common/collections.ts';
import { counted, foldedWords } from '../common/text.ts';
import { CUBES } from '../cube/model/cubes.ts';
import { describeCube, type CubeInfo } from '../cube/model/describe.ts';
import type { Answer, Query } from '../cube/query/query.ts';
import { REPORTS } from '../cube/reports/reports.ts';
import type { Weekend } from '../cube/weekends.ts';
import { definitionOf, definitionsOf } from './reply.ts';

const FILTERS =
  'season=2023, driver=VER,HAM, tyre!=SOFT, lap_number=10..20, wins>=5, team~bull, position=null, "a=1 or b=2". Usual names work: driver=Hamilton, grand_prix=Monza.';

/** Sorted years as "2018-2021, 2024". */
function spansOf(years: readonly number[]): string {
  return years
    .filter((year) => !years.includes(year - 1))
    .map((first) => {
      const last = years.find((year) => year >= first && !years.includes(year + 1));
      return last === first ? first : `${first}-${last}`;
    })
    .join(', ');
}

function loadedOf(weekends: readonly Weekend[], held: 'official' | 'timed' | 'traced'): string {
  const having = weekends.filter((weekend) => weekend[held].length > 0);
  const inOrder = having.toSorted((a, b) => a.season - b.season || (a.round ?? 0) - (b.round ?? 0));
  const last = inOrder.at(-1);
  if (!last) return 'none';
  const bySeason = [...groupBy(inOrder, ({ season }) => season)];
  // Results come as whole seasons, but a season of laps may be one weekend.
  const seasons =
    held === 'official'
      ? spansOf(bySeason.map(([season]) => season))
      : bySeason.map(([season, { length }]) => `${season} (${length})`).join(', ');
  return `${counted(having.length, 'weekend')} in ${seasons}; latest: ${last.season} ${last.grand_prix} (${last[held].join(', ')})`;
}

function descriptions(entries: Record<string, { description: string }>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(entries).map(([name, { description }]) => [name, description]),
  );
}

export function overview(weekends: readonly Weekend[]): object {
  return {
    loaded: {
      results: loadedOf(weekends, 'official'),
      timed_laps: loadedOf(weekends, 'timed'),
      traces: loadedOf(weekends, 'traced'),
    },
    cubes: descriptions(CUBES),
    filters: FILTERS,
    reports: descriptions(REPORTS),
    next: 'Call members with a cube, or with words to search for.',
  };
}

export function membersOf({ description, measures, dimensions, hierarchies }: CubeInfo): object {
  return {
    description,
    measures: definitionsOf(measures),
    dimensions: definitionsOf(dimensions),
    hierarchies: Object.fromEntries(hierarchies.map(({ name, levels }) => [name, levels])),
  };
}

/** The members that a query names, but for those in nested filters. */
function namesIn({ measures = [], by = [], where = [] }: Query): string[] {
  const filtered = Array.isArray(where)
    ? where.flatMap((filter) => (typeof filter === 'string' ? filter.split(/\W/, 1) : []))
    : Object.keys(where);
  return unique([...measures, ...by, ...filtered]);
}

/** For an error's message: which cubes have the members that this one lacks. */
export function elsewhere(cube: string, query: Query): string {
  if (!Object.hasOwn(CUBES, cube)) return '';
  return namesIn(query)
    .map((name) => {
      const holders = Object.values(CUBES)
        .filter((one) => Object.hasOwn(one.measures, name) || Object.hasOwn(one.dimensions, name))
        .map((one) => one.name);
      const isElsewhere = holders.length > 0 && !holders.includes(cube);
      return isElsewhere ? ` Cubes with ${name}: ${holders.join(', ')}.` : '';
    })
    .join('');
}

/** Words of a fan, and the model's for the same. */
const SYNONYMS = new Map([
  ['crash', 'accident'],
  ['dnf', 'retirement'],
  ['fastest', 'min'],
  ['quickest', 'min'],
  ['youngest', 'age'],
  ['oldest', 'age'],
  ['average', 'avg'],
  ['tire', 'tyre'],
  ['tires', 'tyre'],
  ['champion', 'title'],
]);

const FILLERS = new Set('a an and at by did for in is of on the to was what which who'.split(' '));

/** Crude, but enough for "wins" to find "win", and "overtaking" to find "overtakes". */
function stemsOf(text: string): string[] {
  return foldedWords(text).map((word) => word.replace(/(?<=...)(ing|ed|es|e|s)$/, ''));
}

function wantedStems(text: string): string[] {
  const words = foldedWords(text).filter((word) => !FILLERS.has(word));
  const others = [...words, ...stemsOf(text)].flatMap((word) => SYNONYMS.get(word) ?? []);
  return unique(stemsOf([...words, ...others].join(' ')));
}

/** The members that have any of the words, the best first. One that several cubes share has one row. */
export function findMembers(
  words: string,
  cubes: readonly CubeInfo[] = Object.values(CUBES).map(describeCube),
): Answer['data'] {
  const members = cubes.flatMap(({ name: cube, measures, dimensions }) =>
    Object.entries({ measure: measures, dimension: dimensions }).flatMap(([kind, infos]) =>
      infos.map((info) => ({ cube, kind, info, definition: definitionOf(info) })),
    ),
  );
  const entries = [
    ...groupBy(members, ({ info, definition }) => `${info.name} ${definition}`).values(),
  ].map((same) => {
    const [{ kind, info, definition }] = same;
    const holders = same.map(({ cube }) => cube).join(', ');
    return {
      row: { name: info.name, kind, cubes: holders, definition },
      name: stemsOf(info.name),
      rest: stemsOf(`${definition} ${same.length === 1 ? holders : ''}`),
      score: 0,
    };
  });
  for (const stem of wantedStems(words)) {
    const found = entries.filter(({ name, rest }) => name.includes(stem) || rest.includes(stem));
    // A rare word tells more than a common one, and most of all in a short name.
    const weight = Math.log(1 + entries.length / found.length);
    for (const entry of found)
      entry.score += weight * (entry.name.includes(stem) ? 1.5 + 1 / entry.name.length : 1);
  }
  return entries
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ row }) => row);
}
