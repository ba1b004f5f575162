// Each lap is compared by a request of its own, so that one that is refused leaves the others.
import { isKnown, unique } from '../../../common/collections.ts';
import type { Comparison } from '../../../cube/compare/compare.ts';
import { useApi, type Loaded } from '../../api.ts';
import type { Choice } from '../../events.ts';

export const MOST_LAPS = 5;

const isRefused = ({ error }: Loaded<unknown>): boolean => error?.isOutage === false;

/** Compares each of the other laps with the first. A single lap is compared with itself. */
function useAgainstFirst(
  { season, grandPrix, session }: Choice,
  laps: readonly string[],
): Loaded<Comparison>[] {
  const [a = '', ...others] = laps;
  const seconds = laps.length === 1 ? laps : others;
  const event = { season: String(season), grand_prix: grandPrix ?? '', session, trace: 'true' };
  // A component must call as many hooks at each render.
  return Array.from({ length: MOST_LAPS - 1 }, (_, at) => {
    const b = seconds[at];
    return useApi<Comparison>(b ? `compare?${new URLSearchParams({ a, b, ...event })}` : null);
  }).slice(0, seconds.length);
}

export interface Comparisons {
  /** All of one base. */
  replies: Comparison[];
  /** The requests for them, and those that have yet to be answered. */
  needs: Loaded<Comparison>[];
  /** Why laps are left out. */
  refusals: string[];
}

/**
 * If no lap fits the first, that is the odd one, and the others are compared without it. If no two
 * fit at all, the first is shown alone.
 */
export function useComparisons(choice: Choice, chosen: readonly string[]): Comparisons {
  const all = useAgainstFirst(choice, chosen);
  const isFirstOdd = chosen.length > 1 && all.every(isRefused);
  const rest = useAgainstFirst(choice, isFirstOdd && chosen.length > 2 ? chosen.slice(1) : []);
  const alone = useAgainstFirst(
    choice,
    isFirstOdd && rest.every(isRefused) ? chosen.slice(0, 1) : [],
  );
  const asked = [...all, ...rest, ...alone];
  const needs = asked.filter((one) => !isRefused(one));
  return {
    replies: needs.map(({ reply }) => reply).filter(isKnown),
    needs,
    refusals: unique(asked.filter(isRefused).map(({ error }) => error?.message ?? '')),
  };
}
