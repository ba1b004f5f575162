// A typed name of a Grand Prix, among those that a cube has.
import { unique } from '../../common/collections.ts';
import { namesOfPlace } from '../../racing/circuits.ts';
import { weekendsCalled } from '../../racing/weekend-names.ts';
import type { Row } from '../../schema/table.ts';
import { aliasesIn, type Aliases, type Called } from './aliases.ts';

/** The Grands Prix that a text means. Each of `all` has its name first, and then its places. */
export function grandsPrixCalled(text: string, all: readonly Aliases[]): Called {
  const { weekends, isSure } = weekendsCalled(
    text,
    all,
    ({ member, names }) => ({ name: member, places: names.slice(1).flatMap(namesOfPlace) }),
    { mayBePart: true },
  );
  return { members: unique(weekends.map(({ member }) => member)), isSure };
}

/** Rows have a Grand Prix's name under `grand_prix`, and may have its `location` and `circuit`. */
export function grandPrixAliases(rows: readonly Row[]): Aliases[] {
  return rows.map((row) => aliasesIn(row, ['grand_prix', 'location', 'circuit']));
}
