// Each clue leaves some of a season's weekends. What all of them leave is the one.
import { minBy } from '../../common/collections.ts';
import { squash } from '../../common/text.ts';
import { isoDate } from '../../common/time.ts';
import { weightOf } from '../../racing/calendar-authority.ts';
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
import { conflict, hasRealDrivers, titleOf, Unidentified, type Evidence } from './evidence.ts';
import type { Slot } from './slot.ts';

/** A weekend of the calendar, or the name of one that it does not have. */
export type Found = Slot | string;

interface Clue {
  /** Who says what: "--grand-prix says Italy". */
  says: string;
  leaves: Found[];
}

const isSlot = (found: Found): found is Slot => typeof found !== 'string';

/** No championship has these, and they may be run on any day. */
const NO_GRAND_PRIX = /\b(test|testing|demo|example|sample)\b/i;

function meaning({ says, leaves }: Clue): string {
  const slots = leaves.filter(isSlot);
  return slots.length > 0 ? `${says}, which is ${slots.map(titleOf).join(' or ')}` : says;
}

function dateClue({ group: { startMs }, calendar }: Evidence): Clue | undefined {
  if (startMs === null) return undefined;
  const leaves = calendar.around(startMs);
  return {
    says: `its laps are dated ${isoDate(startMs)}${leaves.length === 0 ? ', when there was no Grand Prix' : ''}`,
    leaves,
  };
}

function roundClue(round: number, who: string, season: number, { calendar }: Evidence): Clue {
  return {
    says: `${who} says round ${round}`,
    leaves: calendar.season(season).filter((slot) => slot.round === round),
  };
}

/** In a season that we do not know, a circuit stands for the Grand Prix that it last had. */
function newName(text: string, season: number): string {
  const official = officialGrandPrixName(text, season);
  const usual =
    season > LAST_KNOWN_SEASON && !grandPrixIn(text) ? knownWeekends(LAST_KNOWN_SEASON) : [];
  return usual.find((weekend) => mentionsCircuit(text, weekend))?.name ?? official;
}

/** A name that the calendar lacks is a slip, a race of another year, or a weekend of its own. */
function strangeName(
  text: string,
  says: string,
  season: number,
  evidence: Evidence,
): Clue | undefined {
  const { group, calendar, warnings } = evidence;
  const dated = dateClue(evidence);
  const isComplete = knownWeekends(season).length > 0;
  const rivals = dated?.leaves.filter(isSlot).filter(({ isReal }) => isReal) ?? [];
  const nearest = nearestTo(
    text,
    calendar.season(season).filter(({ isReal }) => isReal),
  );
  const own = { says, leaves: [newName(text, season)] };
  const isMadeUp =
    NO_GRAND_PRIX.test(text) || (!isRealName(text) && !nearest?.isSlip && !hasRealDrivers(group));
  if (isMadeUp) return own;
  if (
    rivals.length === 0 &&
    !(nearest?.isSlip && !isRealName(text)) &&
    (!isComplete || (dated && !isRealName(text)))
  )
    return own;

  const lacking = `${says}, and the calendar of ${season} has no such race`;
  if (dated && rivals.length > 0) {
    if (isRealName(text)) throw conflict(lacking, meaning(dated));
    if (nearest?.isSlip && !rivals.includes(nearest.weekend))
      throw conflict(`${lacking} (did you mean the ${nearest.weekend.name}?)`, meaning(dated));
    warnings.push(`${lacking}, so the laps go by their date.`);
    return undefined;
  }
  throw new Unidentified(
    `${lacking}. Did you mean ${nearest ? titleOf(nearest.weekend) : 'another season'}? If not, load a calendar that has it.`,
  );
}

function nameClue(text: string, who: string, season: number, evidence: Evidence): Clue | undefined {
  if (/^\d+([.,]0)?$/.test(text)) return roundClue(parseInt(text), who, season, evidence);
  const says = `${who} says "${text}"`;
  const leaves = evidence.calendar.called(season, text);
  return leaves.length > 0 ? { says, leaves } : strangeName(text, says, season, evidence);
}

/** A country may have had several races, and a place that we do not know tells nothing. */
function placeClue(season: number, { group: { place }, calendar }: Evidence): Clue | undefined {
  if (place === null) return undefined;
  const isThere = (slot: Slot): boolean => {
    const { country = null, ergastId = null } = slot.circuit ?? {};
    const isInCountry =
      country !== null &&
      (phrasesOf(place).has(squash(country)) || grandPrixId(place) === grandPrixId(country));
    return isInCountry || place === ergastId || slot.isAt(place) || mentionsName(place, slot.name);
  };
  const leaves = calendar.season(season).filter(isThere);
  return leaves.length > 0 ? { says: `its column of places says "${place}"`, leaves } : undefined;
}

function pathClue(season: number, evidence: Evidence, onlyOwn: boolean): Clue | undefined {
  const parts = evidence.path.filter(({ isOwn }) => isOwn || !onlyOwn);
  for (const { text } of parts) {
    const says = `its path says "${text}"`;
    const leaves = evidence.calendar.called(season, text);
    if (leaves.length > 0) return { says, leaves };
    const elsewhere = grandPrixIn(text);
    if (elsewhere) return { says, leaves: [officialGrandPrixName(elsewhere, season)] };
  }
  const numbered = onlyOwn ? undefined : parts.find(({ round }) => round !== null);
  return numbered?.round
    ? roundClue(numbered.round, `the name "${numbered.text}"`, season, evidence)
    : undefined;
}

function common(a: readonly Found[], b: readonly Found[]): Found[] {
  return a.filter((one) =>
    b.some(
      (other) =>
        one === other ||
        (!isSlot(one) && !isSlot(other) && grandPrixId(one) === grandPrixId(other)),
    ),
  );
}

/** What the clues leave, of which the first is the surest. A date rules out only a weekend that is known to be another day. */
function narrowed([first, ...rest]: readonly [Clue, ...Clue[]], evidence: Evidence): Found[] {
  let left = first;
  for (const clue of rest) {
    const leaves = common(left.leaves, clue.leaves);
    if (leaves.length === 0) throw conflict(meaning(left), meaning(clue));
    left = { ...left, leaves };
  }
  const { startMs } = evidence.group;
  const dated = dateClue(evidence);
  if (startMs === null || !dated) return left.leaves;
  const leaves = left.leaves.filter((found) => !isSlot(found) || found.holds(startMs) !== false);
  if (leaves.length === 0 && left.leaves.length > 0) throw conflict(meaning(left), meaning(dated));
  return leaves;
}

/** Of a real and a made-up weekend with one date or round, the drivers tell which is meant. */
function likeliest(slots: readonly Slot[], { group }: Evidence): Slot[] {
  const isReal = hasRealDrivers(group);
  const score = (slot: Slot): number =>
    (slot.isReal === isReal ? 10 : 0) + Number(weightOf(slot.authority) > weightOf('known'));
  const best = minBy(slots, (slot) => -score(slot));
  return slots.filter((slot) => best && score(slot) === score(best));
}

export function whichWeekend(season: number, evidence: Evidence): Found {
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
    (clue) => clue && clue.leaves.length > 0 && !clue.leaves.some(isSlot),
  );
  const ofPlace = isNew ? undefined : placeClue(season, evidence);
  const ofRound = group.round
    ? roundClue(group.round, 'its column of rounds', season, evidence)
    : undefined;
  const dated = dateClue(evidence);

  // Rounds get renumbered, so a name or a date in the file goes before its round.
  const isNamedWithin =
    ofColumn !== undefined || ofPlace !== undefined || Boolean(dated?.leaves.length);
  const within = [
    ofColumn,
    ofPlace,
    !isNamedWithin && !isNew && ofRound?.leaves.length ? ofRound : undefined,
  ];
  const isTold = isNamedWithin || within.some(Boolean);
  const ofPath = isTold ? undefined : pathClue(season, evidence, ofFlag !== undefined);
  const [first = dated?.leaves.length ? dated : undefined, ...rest] = [
    ...within,
    ofFlag,
    ofPath,
  ].filter((clue) => clue !== undefined);
  if (!first || first.leaves.length === 0) {
    const known = first ?? ofRound ?? dated;
    throw new Unidentified(
      known
        ? `nothing tells its Grand Prix: ${known.says}, and no calendar has that. Load the calendar of ${season} first, or add --grand-prix`
        : 'nothing tells its Grand Prix. Add --grand-prix',
      true,
    );
  }
  if (ofPath && !ofFlag) evidence.isFromPath = true;

  let left = narrowed([first, ...rest], evidence);
  for (const hint of left.length > 1 ? [ofRound, pathClue(season, evidence, false)] : []) {
    const leaves = common(left, hint?.leaves ?? []);
    if (leaves.length > 0) left = leaves;
  }
  const [found, another] = left.length > 1 ? likeliest(left.filter(isSlot), evidence) : left;
  if (!found || another)
    throw new Unidentified(`${meaning({ ...first, leaves: left })}. Say which with --grand-prix.`);
  if (!isSlot(found) && ofPath && !ofFlag && knownWeekends(season).length > 0)
    throw new Unidentified(
      `its path names the ${found}, and the calendar of ${season} has no such race. Rename it.`,
    );

  if (isSlot(found) && group.round && found.round !== null && found.round !== group.round)
    warnings.push(
      `it calls the ${season} ${found.name} round ${group.round}, but the calendar has it as round ${found.round}, and that stands.`,
    );
  const ownName = isTold && group.isWholeFile ? pathClue(season, evidence, true) : undefined;
  if (isSlot(found) && found.isReal && ownName && !ownName.leaves.includes(found))
    warnings.push(`its name says another race, but it holds ${titleOf(found)}.`);
  return found;
}
