import { distance } from 'fastest-levenshtein';
import { UserError } from '../../common/errors.ts';
import { grandPrixId, knownSpellings } from '../../racing/grand-prix-names.ts';
import type { SessionKind } from '../../racing/sessions.ts';

/** What the user says of files that do not say it themselves. */
export interface EventFlags {
  season?: number;
  grandPrix?: string;
  session?: SessionKind;
}

/** A slip of the keyboard would make a second Grand Prix, whose laps would then count twice. */
export function refuseMisspelling({ grandPrix }: EventFlags): void {
  const id = grandPrixId(grandPrix ?? '');
  if (id.length < 5 || knownSpellings().has(id)) return;
  const [, meant] =
    [...knownSpellings()].find(([spelling]) => distance(id, spelling) <= (id.length < 8 ? 1 : 2)) ??
    [];
  if (meant)
    throw new UserError(
      `--grand-prix ${grandPrix} is no Grand Prix that f1dw knows. Did you mean ${meant}? To keep your spelling, put it in a column EventName.`,
    );
}
