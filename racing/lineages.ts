// Teams that changed their name and went on, by Ergast's ids. The chains are F1DB's (CC BY 4.0).

// prettier-ignore
const CHAINS: Record<string, string[]> = {
  arrows: ['arrows', 'footwork'],
  caterham: ['lotus_racing', 'caterham'],
  enstone: ['toleman', 'benetton', 'renault', 'lotus_f1', 'alpine'],
  faenza: ['minardi', 'toro_rosso', 'alphatauri', 'rb'],
  fondmetal: ['osella', 'fondmetal'],
  hinwil: ['sauber', 'bmw_sauber', 'alfa', 'audi'],
  manor: ['virgin', 'marussia', 'manor'],
  march: ['march', 'march-ford', 'march-alfa_romeo', 'leyton'],
  mercedes: ['tyrrell', 'bar', 'honda', 'brawn', 'mercedes'],
  moda: ['coloni', 'moda'],
  prost: ['ligier', 'prost'],
  red_bull: ['stewart', 'jaguar', 'red_bull'],
  silverstone: ['jordan', 'mf1', 'spyker_mf1', 'spyker', 'force_india', 'racing_point', 'aston_martin'],
  wolf: ['politoys', 'iso_marlboro', 'wolf'],
};

/** Up to `lastSeason`, an id stands for an earlier team of that name, which has its own lineage. */
export interface Namesake {
  lastSeason: number;
  lineage: string;
}

const NAMESAKES = new Map<string, Namesake>([
  ['alfa', { lastSeason: 1985, lineage: 'alfa' }],
  ['aston_martin', { lastSeason: 1960, lineage: 'aston_martin' }],
  ['honda', { lastSeason: 1968, lineage: 'honda' }],
  ['mercedes', { lastSeason: 1955, lineage: 'former_mercedes' }],
  ['renault', { lastSeason: 1985, lineage: 'renault' }],
  // Frank Williams sold his first team to Walter Wolf, and began again.
  ['williams', { lastSeason: 1976, lineage: 'wolf' }],
]);

const CHAIN_OF = new Map(
  Object.entries(CHAINS).flatMap(([chain, ids]) => ids.map((id) => [id, chain] as const)),
);

/** The chain of renamed teams that the latest team with this id belongs to, if any. */
export function chainOf(ergastId: string): string | undefined {
  return CHAIN_OF.get(ergastId);
}

export function namesakeOf(ergastId: string | null): Namesake | undefined {
  return NAMESAKES.get(ergastId ?? '');
}

export function lineageOf(ergastId: string, season = Infinity): string {
  const namesake = namesakeOf(ergastId);
  return namesake && season <= namesake.lastSeason
    ? namesake.lineage
    : (chainOf(ergastId) ?? ergastId);
}
