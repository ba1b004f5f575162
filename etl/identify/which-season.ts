import { isoDate, yearAt } from '../../common/time.ts';
import { conflict, UnidentifiedError, type Evidence } from './evidence.ts';

export function whichSeason(evidence: Evidence): number {
  const { group, flags, path } = evidence;
  const { startMs, season } = group;
  const named = path.find((part) => part.season !== null);
  const isTold = startMs !== null || season !== null;
  const clues = [
    startMs !== null && { season: yearAt(startMs), says: `its laps are dated ${isoDate(startMs)}` },
    season !== null && { season, says: `its column of seasons says ${season}` },
    flags.season !== undefined && { season: flags.season, says: `--season says ${flags.season}` },
    // A file's contents outrank its name.
    !isTold &&
      named?.season &&
      (named.isOwn || flags.season === undefined) && {
        season: named.season,
        says: `the name "${named.text}" says ${named.season}`,
      },
  ].filter((clue) => typeof clue === 'object' && clue !== null);
  const [first] = clues;
  if (!first) throw new UnidentifiedError('nothing tells its season. Add --season', true);
  const other = clues.find((clue) => clue.season !== first.season);
  if (other) throw conflict(first.says, other.says);
  if (!isTold && flags.season === undefined) evidence.isFromPath = true;
  return first.season;
}
