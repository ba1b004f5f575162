import { useMemo, useRef } from 'preact/hooks';
import { useQuery, type Answer, type Loaded } from '../../api.ts';
import { layOut, type Layout } from './layout.ts';
import { linkTo, type Pivot } from './pivot.ts';
import { cellsQuery, linesQuery } from './queries.ts';

interface Result {
  /** It is of the last question that was answered in full, which may not be the one just asked. */
  layout?: Layout;
  totals: Loaded<Answer>;
  cells: Loaded<Answer>;
}

/** Asks for a pivot's figures. The last table stays until the next is whole, so that the focus stays too. */
export function useLayout(pivot: Pivot): Result {
  const totals = useQuery(linesQuery(pivot), pivot.cube.name);
  const cells = useQuery(cellsQuery(pivot), pivot.cube.name);
  const isAnswered = [totals, cells].every(({ isLoading, error }) => !isLoading && !error);
  const fresh = useMemo(
    () => (isAnswered && totals.reply ? layOut(pivot, totals.reply, cells.reply) : undefined),
    [isAnswered, JSON.stringify(linkTo(pivot)), totals.reply, cells.reply],
  );
  const last = useRef(fresh);
  last.current = fresh ?? last.current;
  return { layout: last.current, totals, cells };
}
