// The laps that the Telemetry page lays over each other.
import { useEffect, useState } from 'preact/hooks';
import { indexBy } from '../../../common/collections.ts';
import type { Comparison } from '../../../cube/compare/compare.ts';
import { request, type ApiError, type Loaded } from '../../api.ts';
import type { Liveries } from '../../colours.ts';
import { shortDriver } from '../../events.ts';
import type { PageFilters } from '../../page-filters.ts';
import { themeColour } from '../../theme.ts';

export const MOST_LAPS = 5;

/** Spare colours, for a lap whose team's colour another lap already has. */
const SECOND_COLOURS = ['#c9a227', '#b07aa1', '#17becf'];

export interface ShownLap {
  name: string;
  colour: string;
  lapTime: number;
  /** This lap's comparison with the first lap, which is the base of every comparison. */
  comparison: Comparison;
  prefix: '' | 'other_';
}

/** Compares each of the other laps with the first. A single lap is compared with itself. */
export function useComparisons(
  { season, grandPrix, session }: PageFilters,
  chosen: readonly string[],
): Loaded<Comparison[]> {
  const [a = '', ...others] = chosen;
  const paths = (chosen.length === 1 ? chosen : others).map(
    (b) =>
      `compare?${new URLSearchParams({ a, b, season: String(season), grand_prix: grandPrix ?? '', session, trace: 'true' })}`,
  );
  const key = paths.join();
  const [state, setState] = useState<{ key?: string; reply?: Comparison[]; error?: ApiError }>({});
  useEffect(() => {
    let isWanted = true;
    Promise.all(paths.map(async (path) => (await (await request(path)).json()) as Comparison)).then(
      (reply) => isWanted && setState({ key, reply }),
      (error: ApiError) => isWanted && setState({ key, error }),
    );
    return () => void (isWanted = false);
  }, [key]);
  return { ...state, isLoading: state.key !== key };
}

export function shownLaps(comparisons: readonly Comparison[], liveries: Liveries): ShownLap[] {
  const sides = [
    ...comparisons
      .slice(0, 1)
      .map((comparison) => ({ comparison, lap: comparison.laps[0], prefix: '' as const })),
    ...comparisons.map((comparison) => ({
      comparison,
      lap: comparison.laps[1],
      prefix: 'other_' as const,
    })),
  ].map(({ lap, ...side }) => ({
    ...side,
    lap,
    name: `${shortDriver(lap.driver)}${lap.lap_number === null ? '' : ` lap ${lap.lap_number}`}`,
  }));
  const firsts = indexBy(sides.toReversed(), ({ name, lap }) => `${name} ${lap.lap_time}`);
  const spare = [themeColour('text'), ...SECOND_COLOURS];
  const taken = new Set<string>();
  return sides
    .filter((side) => [...firsts.values()].includes(side))
    .map(({ lap, ...side }) => {
      const own = liveries.team(lap.team).colour;
      const colour = taken.has(own) ? (spare.shift() ?? own) : own;
      taken.add(own);
      return { ...side, colour, lapTime: lap.lap_time };
    });
}
