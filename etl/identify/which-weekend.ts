// Each clue narrows down a season's weekends. The weekend that fits every clue is the answer.
import { minBy } from '../../common/collections.ts';
import { squash } from '../../common/text.ts';
import { isoDate } from '../../common/time.ts';
import { knownWeekends, LAST_KNOWN_SEASON } from '../../racing/calendar.ts';
import { grandPrixId, officialGrandPrixName } from '../../racing/grand-prix-names.ts';
import {
  grandPrixIn,
  isRealName,
  mentionsCircuit,
  mentionsName,
  nearestTo,
  phrasesOf,
} from '../../racing/mentions.ts';
import { authorityRank } from '../../racing/precedence.ts';
import { conflict, hasRealDrivers, titleOf, UnidentifiedError, type Evidence } from './evidence.ts';
import type { MergedWeekend } from './merged-weekend.ts';

/** A weekend of the calendar, or the name of a weekend that the calendar lacks. */
export type Candidate = MergedWeekend | string;

interface Clue {
  /** Who says what: "--grand-prix says Italy". */
  says: string;
  candidates: Candidate[];
}

const isInCalendar = (found: Candidate): found is MergedWeekend => typeof found !== 'string';

/** Events with these names are not championship rounds, and may be run on any day. */
const NO_GRAND_PRIX = /\b(test|testing|demo|example|sample)\b/i;

function meaning({ says, candidates }: Clue): string {
  const weekends = candidates.filter(isInCalendar);
  return weekends.length > 0 ? `${says}, which is ${weekends.map(titleOf).join(' or ')}` : says;
}

function dateClue({ group: { startMs }, calendar }: Evidence): Clue | undefined {
  if (startMs === null) return undefined;
  const candidates = calendar.around(startMs);
  return {
    says: `its laps are dated ${isoDate(startMs)}${candidates.length === 0 ? ', when there was no Grand Prix' : ''}`,
    candidates,
  };
}

function roundClue(round: number, who: string, season: number, { calendar }: Evidence): Clue {
  return {
    says: `${who} says round ${round}`,
    candidates: calendar.season(season).filter((weekend) => weekend.round === round),
  };
}

/**
 * Past the built-in calendar, a circuit's name stands for its Grand Prix in the last known season.
 */
function newName(text: string, season: number): string {
  const official = officialGrandPrixName(text, season);
  const usual =
    season > LAST_KNOWN_SEASON && !grandPrixIn(text) ? knownWeekends(LAST_KNOWN_SEASON) : [];
  return usual.find((weekend) => mentionsCircuit(text, weekend))?.name ?? official;
}

/** A name that the calendar lacks is a typo, a race of another year, or a weekend of its own. */
function strangeName(
  text: string,
  says: string,
  season: number,
  evidence: Evidence,
): Clue | undefined {
  const { group, calendar, warnings } = evidence;
  const dated = dateClue(evidence);
  const isComplete = knownWeekends(season).length > 0;
  const rivals = dated?.candidates.filter(isInCalendar).filter(({ isReal }) => isReal) ?? [];
  const nearest = nearestTo(
    text,
    calendar.season(season).filter(({ isReal }) => isReal),
  );
  const own = { says, candidates: [newName(text, season)] };
  const isMadeUp =
    NO_GRAND_PRIX.test(text) || (!isRealName(text) && !nearest?.isTypo && !hasRealDrivers(group));
  if (isMadeUp) return own;
  if (
    rivals.length === 0 &&
    !(nearest?.isTypo && !isRealName(text)) &&
    (!isComplete || (dated && !isRealName(text)))
  )
    return own;

  const lacking = `${says}, and the calendar of ${season} has no such race`;
  if (dated && rivals.length > 0) {
    if (isRealName(text)) throw conflict(lacking, meaning(dated));
    if (nearest?.isTypo && !rivals.includes(nearest.weekend))
      throw conflict(`${lacking} (did you mean the ${nearest.weekend.name}?)`, meaning(dated));
    warnings.push(`${lacking}, so the laps go by their date.`);
    return undefined;
  }
  throw new UnidentifiedError(
    `${lacking}. Did you mean ${nearest ? titleOf(nearest.weekend) : 'another season'}? If not, load a calendar that has it.`,
  );
}

function nameClue(text: string, who: string, season: number, evidence: Evidence): Clue | undefined {
  if (/^\d+([.,]0)?$/.test(text)) return roundClue(parseInt(text), who, season, evidence);
  const says = `${who} says "${text}"`;
  const candidates = evidence.calendar.called(season, text);
  return candidates.length > 0 ? { says, candidates } : strangeName(text, says, season, evidence);
}

/** A country can match several races of a season. An unrecognised place gives no clue. */
function placeClue(season: number, { group: { place }, calendar }: Evidence): Clue | undefined {
  if (place === null) return undefined;
  const isThere = (weekend: MergedWeekend): boolean => {
    const { country = null, ergastId = null } = weekend.circuit ?? {};
    const isInCountry =
      country !== null &&
      (phrasesOf(place).has(squash(country)) || grandPrixId(place) === grandPrixId(country));
    return (
      isInCountry || place === ergastId || weekend.isAt(place) || mentionsName(place, weekend.name)
    );
  };
  const candidates = calendar.season(season).filter(isThere);
  return candidates.length > 0
    ? { says: `its column of places says "${place}"`, candidates }
    : undefined;
}

function pathClue(season: number, evidence: Evidence, onlyOwn: boolean): Clue | undefined {
  const parts = evidence.path.filter(({ isOwn }) => isOwn || !onlyOwn);
  for (const { text } of parts) {
    const says = `its path says "${text}"`;
    const candidates = evidence.calendar.called(season, text);
    if (candidates.length > 0) return { says, candidates };
    const elsewhere = grandPrixIn(text);
    if (elsewhere) return { says, candidates: [officialGrandPrixName(elsewhere, season)] };
  }
  const numbered = onlyOwn ? undefined : parts.find(({ round }) => round !== null);
  return numbered?.round
    ? roundClue(numbered.round, `the name "${numbered.text}"`, season, evidence)
    : undefined;
}

function common(a: readonly Candidate[], b: readonly Candidate[]): Candidate[] {
  return a.filter((one) =>
    b.some(
      (other) =>
        one === other ||
        (!isInCalendar(one) && !isInCalendar(other) && grandPrixId(one) === grandPrixId(other)),
    ),
  );
}

/**
 * The candidates that fit every clue, given the surest clue first. The laps' date rules out only a
 * weekend that is known to be on other days.
 */
function narrowed([first, ...rest]: readonly [Clue, ...Clue[]], evidence: Evidence): Candidate[] {
  let left = first;
  for (const clue of rest) {
    const candidates = common(left.candidates, clue.candidates);
    if (candidates.length === 0) throw conflict(meaning(left), meaning(clue));
    left = { ...left, candidates };
  }
  const { startMs } = evidence.group;
  const dated = dateClue(evidence);
  if (startMs === null || !dated) return left.candidates;
  const candidates = left.candidates.filter(
    (found) => !isInCalendar(found) || found.holds(startMs) !== false,
  );
  if (candidates.length === 0 && left.candidates.length > 0)
    throw conflict(meaning(left), meaning(dated));
  return candidates;
}

/** Of a real and a made-up weekend with one date or round, the drivers tell which is meant. */
function likeliest(weekends: readonly MergedWeekend[], { group }: Evidence): MergedWeekend[] {
  const isReal = hasRealDrivers(group);
  const score = (weekend: MergedWeekend): number =>
    (weekend.isReal === isReal ? 10 : 0) +
    Number(authorityRank(weekend.authority) > authorityRank('known'));
  const best = minBy(weekends, (weekend) => -score(weekend));
  return weekends.filter((weekend) => best && score(weekend) === score(best));
}

export function whichWeekend(season: number, evidence: Evidence): Candidate {
  const { group, flags, warnings } = evidence;
  const ofColumn =
    group.grandPrix === null
      ? undefined
      : nameClue(group.grandPrix, 'its column of events', season, evidence);
  const ofFlag =
    flags.grandPrix === undefined
      ? undefined
      : nameClue(flags.grandPrix, '--grand-prix', season, evidence);
  const isNew = [ofColumn, ofFlag].some(
    (clue) => clue && clue.candidates.length > 0 && !clue.candidates.some(isInCalendar),
  );
  const ofPlace = isNew ? undefined : placeClue(season, evidence);
  const ofRound = group.round
    ? roundClue(group.round, 'its column of rounds', season, evidence)
    : undefined;
  const dated = dateClue(evidence);

  // Rounds get renumbered, so a name or a date in the file outranks the file's round.
  const isNamedWithin =
    ofColumn !== undefined || ofPlace !== undefined || Boolean(dated?.candidates.length);
  const within = [
    ofColumn,
    ofPlace,
    !isNamedWithin && !isNew && ofRound?.candidates.length ? ofRound : undefined,
  ];
  const isTold = isNamedWithin || within.some(Boolean);
  const ofPath = isTold ? undefined : pathClue(season, evidence, ofFlag !== undefined);
  const [first = dated?.candidates.length ? dated : undefined, ...rest] = [
    ...within,
    ofFlag,
    ofPath,
  ].filter((clue) => clue !== undefined);
  if (!first || first.candidates.length === 0) {
    const known = first ?? ofRound ?? dated;
    throw new UnidentifiedError(
      known
        ? `nothing tells its Grand Prix: ${known.says}, and no calendar has that. Load the calendar of ${season} first, or add --grand-prix`
        : 'nothing tells its Grand Prix. Add --grand-prix',
      true,
    );
  }
  if (ofPath && !ofFlag) evidence.isFromPath = true;

  let left = narrowed([first, ...rest], evidence);
  for (const hint of left.length > 1 ? [ofRound, pathClue(season, evidence, false)] : []) {
    const candidates = common(left, hint?.candidates ?? []);
    if (candidates.length > 0) left = candidates;
  }
  const [found, another] = left.length > 1 ? likeliest(left.filter(isInCalendar), evidence) : left;
  if (!found || another)
    throw new UnidentifiedError(
      `${meaning({ ...first, candidates: left })}. Say which with --grand-prix.`,
    );
  if (!isInCalendar(found) && ofPath && !ofFlag && knownWeekends(season).length > 0)
    throw new UnidentifiedError(
      `its path names the ${found}, and the calendar of ${season} has no such race. Rename it.`,
    );

  if (isInCalendar(found) && group.round && found.round !== null && found.round !== group.round)
    warnings.push(
      `it calls the ${season} ${found.name} round ${group.round}, but the calendar has it as round ${found.round}, and that stands.`,
    );
  const ownName = isTold && group.isWholeFile ? pathClue(season, evidence, true) : undefined;
  if (isInCalendar(found) && found.isReal && ownName && !ownName.candidates.includes(found))
    warnings.push(`its name says another race, but it holds ${titleOf(found)}.`);
  return found;
}
