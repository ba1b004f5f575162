import { memoize } from '../common/collections.ts';
import { fold, squash } from '../common/text.ts';

/** Each Grand Prix of the timing era, with the short names that people give it. */
const SHORT_NAMES: Record<string, string[]> = {
  '70th Anniversary': [],
  'Abu Dhabi': ['UAE', 'United Arab Emirates'],
  Australian: ['Australia'],
  Austrian: ['Austria'],
  Azerbaijan: [],
  Bahrain: [],
  Barcelona: ['Barcelona-Catalunya'],
  Belgian: ['Belgium'],
  Brazilian: ['Brazil'],
  British: ['Britain', 'Great Britain', 'United Kingdom', 'UK'],
  Canadian: ['Canada'],
  Chinese: ['China'],
  Dutch: ['Netherlands', 'The Netherlands', 'Holland'],
  Eifel: [],
  'Emilia Romagna': [],
  French: ['France'],
  German: ['Germany'],
  Hungarian: ['Hungary'],
  Italian: ['Italy'],
  Japanese: ['Japan'],
  'Las Vegas': ['Vegas'],
  Mexican: ['Mexico'],
  'Mexico City': [],
  Miami: [],
  Monaco: [],
  Portuguese: ['Portugal'],
  Qatar: [],
  Russian: ['Russia'],
  Sakhir: [],
  'São Paulo': [],
  'Saudi Arabian': ['Saudi Arabia', 'Saudi'],
  Singapore: [],
  Spanish: ['Spain'],
  Styrian: ['Styria'],
  Turkish: ['Turkey'],
  Tuscan: ['Tuscany'],
  'United States': ['USA', 'US'],
};

/** Not run in the timing era, but real: files and flags that name them are not made up. */
const OF_OTHER_TIMES = [
  'Argentine',
  'European',
  'Indian',
  'Korean',
  'Malaysian',
  'Pacific',
  'San Marino',
  'South African',
  'Vietnamese',
];

/** Two races took their city's name in 2021, and are still asked for by country. */
const RENAMED_IN_2021: Record<string, string> = { Brazilian: 'São Paulo', Mexican: 'Mexico City' };

function stem(name: string): string {
  return fold(name.replace(/[_-]/g, ' ')).replace(/ (grand prix|gp)$/, '');
}

const KNOWN = new Map(
  [
    ...Object.entries(SHORT_NAMES),
    ...OF_OTHER_TIMES.map((name): [string, string[]] => [name, []]),
  ].flatMap(([name, others]) =>
    [name, ...others].map((spelling) => [stem(spelling), name] as const),
  ),
);

/** Equal for every spelling of one name: "Japan", "japanese gp", "Japanese Grand Prix". */
export const grandPrixId = memoize((name: string): string => stem(KNOWN.get(stem(name)) ?? name));

/** Equal also across a change of name, for comparing one season with another. */
export const grandPrixLineage = memoize((name: string): string =>
  grandPrixId(RENAMED_IN_2021[KNOWN.get(stem(name)) ?? ''] ?? name),
);

/** The official name of a Grand Prix that we know; any other name as it was given. */
export function officialGrandPrixName(name: string, season: number): string {
  const known = KNOWN.get(stem(name));
  if (!known) return name;
  return `${(season >= 2021 && RENAMED_IN_2021[known]) || known} Grand Prix`;
}

/** Every spelling of every Grand Prix that we know, in letters and digits alone, with its name. */
export const KNOWN_SPELLINGS: ReadonlyMap<string, string> = new Map(
  [...KNOWN].map(([spelling, name]) => [squash(spelling), name]),
);

/** Every spelling of one Grand Prix, under any of the names that it has had. */
export const spellingsOf = memoize((name: string): string[] => {
  const lineage = grandPrixLineage(name);
  const known = [...KNOWN_SPELLINGS].filter(([, other]) => grandPrixLineage(other) === lineage);
  return known.length > 0 ? known.map(([spelling]) => spelling) : [squash(lineage)].filter(Boolean);
});
