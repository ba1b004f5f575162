export interface TyreClues {
  lapNumber: number;
  stint: number | null;
  compound: string | null;
  tyreLifeLaps: number | null;
  pitInMs: number | null;
}

/** A trip through the pit lane is no change of tyres, unless nothing better tells. */
function isOnNewSet(lap: TyreClues, previous: TyreClues): boolean {
  if (lap.compound !== null && previous.compound !== null && lap.compound !== previous.compound)
    return true;
  if (lap.tyreLifeLaps === null || previous.tyreLifeLaps === null) return previous.pitInMs !== null;
  const agedByLaps = lap.tyreLifeLaps - previous.tyreLifeLaps;
  return (
    agedByLaps < 0 ||
    (previous.pitInMs !== null && agedByLaps !== lap.lapNumber - previous.lapNumber)
  );
}

/** The stint of each of one driver's laps, which come in order: the source's, or else one per set of tyres. */
export function stints(laps: readonly TyreClues[]): (number | null)[] {
  const hasClues = laps.some((lap) => lap.compound !== null || lap.tyreLifeLaps !== null);
  if (!hasClues || laps.some((lap) => lap.stint !== null)) return laps.map((lap) => lap.stint);
  let stint = 1;
  return laps.map((lap, index) => {
    const previous = laps[index - 1];
    return previous && isOnNewSet(lap, previous) ? ++stint : stint;
  });
}
