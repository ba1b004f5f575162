import { isKnown } from '../../common/collections.ts';
import { UserError } from '../../common/errors.ts';
import { isoDate, isoDateTime } from '../../common/time.ts';
import type { Circuit } from '../../racing/circuits.ts';
import { grandPrixId } from '../../racing/grand-prix-names.ts';
import { knownLayout, type CircuitLayout } from '../../racing/layouts.ts';
import { SESSION_KINDS } from '../../racing/sessions.ts';
import type { RowOf } from '../../schema/table.ts';
import {
  layoutColumns,
  NO_PROFILE,
  type dimSession,
} from '../../schema/tables/shared-dimensions.ts';
import type { Calendar } from '../identify/calendar.ts';
import { nameOf, type SessionEvent } from '../identify/identify.ts';
import type { MergedWeekend } from '../identify/merged-weekend.ts';
import { formatKey } from './format.ts';
import { resolveGrandPrix, type GrandPrix, type GrandPrixDetails } from './grand-prix.ts';
import { mergeDescriptions, type Members } from './members.ts';
import { scheduleKey } from './schedule.ts';

export type Session = RowOf<typeof dimSession>;

export interface SessionMembers {
  sessions: Members<Session>;
  grandsPrix: Members<GrandPrix>;
  /** The normalised name of each Grand Prix key, including the keys from before this load. */
  grandPrixIds: Map<number, string>;
  /** The sessions of each weekend that this load has touched. */
  weekends: Map<MergedWeekend, Session[]>;
}

function sessionsOf({ sessions, weekends }: SessionMembers, weekend: MergedWeekend): Session[] {
  const rows =
    weekends.get(weekend) ??
    SESSION_KINDS.map((kind) => weekend.storedKey(kind))
      .filter(isKnown)
      .map((key) => sessions.byKey(key));
  weekends.set(weekend, rows);
  return rows;
}

export const NO_DETAILS = {
  circuit: null,
  country: null,
  location: null,
  circuit_ergast_id: null,
  lap_length_m: null,
  total_laps: null,
};

export function withCircuit(details: GrandPrixDetails, circuit: Circuit | null): GrandPrixDetails {
  if (!circuit?.name) return details;
  return {
    ...details,
    circuit: circuit.name,
    country: circuit.country,
    location: circuit.location,
    circuit_ergast_id: circuit.ergastId,
  };
}

/**
 * The circuit comes from the file if it names one, else from results, else from the built-in
 * calendar.
 */
function grandPrixOf(
  members: SessionMembers,
  weekend: MergedWeekend,
  details: GrandPrixDetails,
  hasTiming: boolean,
): GrandPrix {
  const { sessions, grandsPrix } = members;
  const rows = sessionsOf(members, weekend);
  const stored = rows[0] && grandsPrix.byKey(rows[0].grand_prix_key);
  const isOurs = (row?: GrandPrix): boolean =>
    row?.circuit_ergast_id === weekend.known?.circuit?.ergastId;
  const isRenamed = stored && grandPrixId(stored.name) !== grandPrixId(weekend.name);
  const held = isRenamed ? undefined : stored;
  const isShared = sessions.rows.some(
    (row) => row.grand_prix_key === held?.grand_prix_key && row.season !== weekend.season,
  );

  const needsOurs =
    details.circuit === null && (!held?.circuit || (isOurs(held) && !held.has_timing));
  const wanted = needsOurs ? withCircuit(details, weekend.known?.circuit ?? null) : details;
  const resolved = resolveGrandPrix(grandsPrix, wanted, hasTiming, held && { row: held, isShared });
  const isSettled =
    held?.circuit && !hasTiming && !isOurs(held) && rows.some((row) => row.has_timing);
  return isSettled ? held : resolved;
}

function layoutOf({ layout, layout_length_m, layout_turns }: Session): CircuitLayout | null {
  return layout === null ? null : { id: layout, lengthM: layout_length_m, turns: layout_turns };
}

function refuseNamesake(namesake: Session, event: SessionEvent): never {
  const { season, name } = event.weekend;
  throw new UserError(
    `The warehouse has laps of ${namesake.race_date ?? 'another day'} under the name of ${nameOf(event)}. Take them out first: f1dw remove --season ${season} --grand-prix "${name}" --session ${event.kind}`,
  );
}

export function resolveSession(
  members: SessionMembers,
  event: SessionEvent,
  details: GrandPrixDetails,
  hasTiming: boolean,
  layout?: CircuitLayout | null,
): Session {
  const { weekend, kind } = event;
  const rows = sessionsOf(members, weekend);
  const grandPrix = grandPrixOf(members, weekend, details, hasTiming);
  const { grand_prix_key } = grandPrix;
  members.grandPrixIds.set(grand_prix_key, grandPrixId(weekend.name));
  const isNamesake = (row: Session): boolean =>
    row.season === weekend.season &&
    row.kind === kind &&
    members.grandPrixIds.get(row.grand_prix_key) === grandPrixId(weekend.name);
  const namesake = members.sessions.rows.find(
    (row) => isNamesake(row) && !rows.includes(row) && !members.sessions.isForgotten(row),
  );
  if (namesake) refuseNamesake(namesake, event);

  const wanted: Session = {
    session_key: 0,
    season: weekend.season,
    round: null,
    kind,
    start_utc: event.startMs === null ? null : isoDateTime(event.startMs),
    race_date: null,
    grand_prix_key,
    schedule_key: scheduleKey(event.localDayMs),
    format_key: 0,
    has_timing: hasTiming,
    source: null,
    is_provisional: null,
    calendar: null,
    decade: weekend.season - (weekend.season % 10),
    ...layoutColumns(null),
    ...NO_PROFILE,
    conditions: null,
  };
  const session = members.sessions.resolve(
    wanted,
    (all) => all.find((row) => (row.kind === kind && rows.includes(row)) || isNamesake(row)),
    (stored) => {
      const merged = mergeDescriptions(stored, wanted);
      // An unknown date has the key 0, not null, so the merge has not filled it in.
      merged.schedule_key ||= stored.schedule_key || wanted.schedule_key;
      return merged;
    },
  );
  if (!rows.includes(session)) rows.push(session);
  layout ??= rows.map(layoutOf).find(isKnown) ?? knownLayout(weekend.season, grandPrix);
  for (const row of rows)
    describe(Object.assign(row, layoutColumns(layout)), weekend, grand_prix_key);
  return session;
}

/** What the calendar knows of a weekend holds for all its sessions. */
function describe(session: Session, weekend: MergedWeekend, grandPrixKey: number): void {
  const { round, raceDayMs, format, authority } = weekend;
  session.grand_prix_key = grandPrixKey;
  session.round = round;
  session.race_date = raceDayMs === null ? null : isoDate(raceDayMs);
  session.format_key = formatKey(format);
  session.calendar = authority;
  if (session.kind === 'race' && raceDayMs !== null) session.schedule_key = scheduleKey(raceDayMs);
}

/**
 * Updates every stored weekend of the touched seasons, as a loaded calendar can renumber weekends
 * that have no facts in this load.
 */
export function followCalendar(members: SessionMembers, calendar: Calendar): void {
  const seasons = new Set([...members.weekends.keys()].map(({ season }) => season));
  for (const weekend of [...seasons].flatMap((season) => calendar.season(season))) {
    for (const row of sessionsOf(members, weekend)) {
      if (members.grandPrixIds.get(row.grand_prix_key) === grandPrixId(weekend.name))
        describe(row, weekend, row.grand_prix_key);
    }
  }
}
