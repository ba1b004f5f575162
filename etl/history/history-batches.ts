// From an Ergast dump to batches of the five history facts.
import { groupBy, isKnown } from '../../common/collections.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import type { Row, Table } from '../../schema/table.ts';
import {
  factPitStop,
  factQualifying,
  factRaceLap,
  factResult,
  factStanding,
} from '../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';
import type { DateOrder } from '../read/dates.ts';
import { resolveSession, withCircuit, type Session } from '../dimensions/session.ts';
import type { Star } from '../dimensions/star.ts';
import type { Calendar } from '../identify/calendar.ts';
import type { Entry, Slot } from '../identify/slot.ts';
import { DateSettler } from '../identify/date-order.ts';
import type { IssueLog, Origin } from '../read/issues.ts';
import { checkSeason, refuse } from '../read/limits.ts';
import * as ergast from '../layouts/ergast.ts';
import type { Input } from '../layouts/input.ts';
import type { FactBatch } from '../facts/batch.ts';
import { Dump, type Race } from './dump.ts';
import { entryOf } from './events.ts';
import { sharedKeys, type SharedKeys } from './keys.ts';
import { inOrder, raceLapRows } from './race-laps.ts';
import { resultRows } from './results.ts';
import { seasonStandings, type ErgastStanding, type StandingValues } from './standings.ts';

/** No lap or stop number reaches this, so a driver and a number make one key. */
const NUMBERS_PER_DRIVER = 1024;

interface Placed {
  race: Race;
  entry: Entry;
  weekend: Slot;
}

class HistoryReader {
  private readonly dump: Dump;
  private readonly star: Star;
  private readonly statuses: Map<number | null, string>;
  private readonly results;
  private readonly sprints;
  private readonly qualifying;
  private readonly laps;
  private readonly stops;
  private readonly driverStandings;
  private readonly teamStandings;
  /** Laps, stops and a driver's standing name no team. It is the one that he last raced for. */
  private readonly latestTeams = new Map<number, number>();

  constructor(dump: Dump, star: Star) {
    [this.dump, this.star] = [dump, star];
    this.statuses = new Map(
      dump.rows(ergast.ergastStatuses).map(({ statusId, status }) => [statusId, status]),
    );
    this.results = dump.byRace(dump.rows(ergast.ergastResults));
    this.sprints = dump.byRace(dump.rows(ergast.ergastSprints));
    this.qualifying = dump.byRace(dump.rows(ergast.ergastQualifying), ({ driverId }) => driverId);
    this.laps = dump.byRace(
      dump.rows(ergast.ergastLaps),
      ({ driverId, lap }) => driverId * NUMBERS_PER_DRIVER + lap,
    );
    this.stops = dump.byRace(
      dump.rows(ergast.ergastPitStops),
      ({ driverId, stop }) => driverId * NUMBERS_PER_DRIVER + stop,
    );
    this.driverStandings = dump.byRace(
      dump.rows(ergast.ergastDriverStandings),
      ({ driverId }) => driverId,
    );
    this.teamStandings = dump.byRace(
      dump.rows(ergast.ergastConstructorStandings),
      ({ constructorId }) => constructorId,
    );
  }

  season(races: readonly Placed[]): FactBatch[] {
    for (const [, [{ race: first }, second]] of groupBy(races, ({ weekend }) => weekend)) {
      if (second)
        refuse(
          second.race.file.path,
          second.race.line,
          `the ${first.season} ${first.name} is on line ${first.line} too. Rename or remove one.`,
        );
    }
    const standings = seasonStandings(races.map(({ race }) => this.standingsAfter(race)));
    this.latestTeams.clear();
    return races.flatMap((race) => this.weekend(race, standings));
  }

  private standingsAfter({ raceId }: Race): ErgastStanding[] {
    return [...(this.driverStandings.get(raceId) ?? []), ...(this.teamStandings.get(raceId) ?? [])];
  }

  entryOf(race: Race): Entry {
    const results = {
      wasRun: this.results.has(race.raceId),
      hasSprint: this.sprints.has(race.raceId),
    };
    return entryOf(race, this.dump.circuits.get(race.circuitId), results);
  }

  private session({ entry, weekend }: Placed, kind: SessionKind): Session {
    const blank = {
      name: weekend.name,
      circuit: null,
      country: null,
      location: null,
      circuit_ergast_id: null,
      lap_length_m: null,
      total_laps: null,
    };
    // What results only planned gives way to the calendar that we know.
    const isOutdated = entry.authority === 'planned' && weekend.known !== undefined;
    const { circuit, sessions } = isOutdated ? weekend : entry;
    const { startMs = null, localDayMs = null } =
      sessions.find((session) => session.kind === kind) ?? {};
    return resolveSession(
      this.star,
      { weekend, kind, startMs, localDayMs },
      withCircuit(blank, circuit),
      false,
    );
  }

  private weekend(
    placed: Placed,
    values: ReadonlyMap<ErgastStanding, StandingValues>,
  ): FactBatch[] {
    const { race } = placed;
    const { dump, statuses } = this;
    const of = <Item>(byRace: ReadonlyMap<number, Item[]>): Item[] => byRace.get(race.raceId) ?? [];
    const [results, sprints, qualifying, stops, laps, standings] = [
      of(this.results),
      of(this.sprints),
      of(this.qualifying),
      of(this.stops),
      inOrder(of(this.laps)),
      this.standingsAfter(race),
    ];

    // Every member must be in its dimension before any batch makes its rows.
    for (const entry of [
      ...qualifying,
      ...sprints,
      ...results.toReversed(),
      ...of(this.teamStandings),
    ]) {
      const teamKey = dump.teamKey(entry.constructorId, race.season);
      if ('driverId' in entry) this.latestTeams.set(entry.driverId, teamKey);
    }
    const teams = new Map(this.latestTeams);
    const keysOf = (
      session: Session,
      { driverId, constructorId }: { driverId?: number; constructorId?: number },
    ): SharedKeys =>
      sharedKeys(
        session,
        dump.driverKey(driverId ?? NaN),
        constructorId === undefined
          ? (teams.get(driverId ?? NaN) ?? UNKNOWN_KEY)
          : dump.teamKey(constructorId, race.season),
      );

    // A race that is yet to be run has no facts, but belongs in the calendar.
    const raceSession = this.session(placed, 'race');
    const batch = (
      table: Table,
      kind: SessionKind,
      origins: readonly Origin[],
      rows: (session: Session) => Row[],
    ): FactBatch[] => {
      if (origins.length === 0) return [];
      const session = kind === 'race' ? raceSession : this.session(placed, kind);
      return [{ table, session, origins, rowCount: origins.length, rows: () => rows(session) }];
    };
    return [
      ...batch(factResult, 'race', results, (session) =>
        resultRows(results, {
          isGrandPrix: true,
          laps,
          statuses,
          keysOf: (entry) => keysOf(session, entry),
        }),
      ),
      ...batch(factResult, 'sprint', sprints, (session) =>
        resultRows(sprints, {
          isGrandPrix: false,
          laps: [],
          statuses,
          keysOf: (entry) => keysOf(session, entry),
        }),
      ),
      ...batch(factRaceLap, 'race', laps, (session) =>
        raceLapRows(laps, (driverId) => keysOf(session, { driverId })),
      ),
      ...batch(factPitStop, 'race', stops, (session) =>
        stops.map((stop) =>
          Object.assign(keysOf(session, stop), {
            stop_number: stop.stop,
            lap_number: stop.lap,
            pit_time_ms: stop.timeMs,
          }),
        ),
      ),
      ...batch(factQualifying, 'qualifying', qualifying, (session) =>
        qualifying.map((entry) => {
          const { position, q1Ms, q2Ms, q3Ms } = entry;
          const [best_ms = null] = [q1Ms, q2Ms, q3Ms].filter(isKnown).sort((a, b) => a - b);
          return Object.assign(keysOf(session, entry), {
            position,
            q1_ms: q1Ms,
            q2_ms: q2Ms,
            q3_ms: q3Ms,
            best_ms,
          });
        }),
      ),
      ...batch(factStanding, 'race', standings, (session) =>
        standings.map((standing) => Object.assign(keysOf(session, standing), values.get(standing))),
      ),
    ];
  }
}

/** A dump's races are a calendar, and that must be whole before any of its facts finds a session. */
export interface History {
  weekends: Entry[];
  batches(calendar: Calendar): FactBatch[];
}

export function readHistory(
  input: Input,
  star: Star,
  log: IssueLog,
  dateOrder?: DateOrder,
): History {
  const tables = input.of(...ergast.ERGAST_LAYOUTS);

  const [first] = tables.filter(({ layout }) => layout.holdsFacts);
  if (!first) return { weekends: [], batches: () => [] };
  const dates = new DateSettler(tables, dateOrder);
  for (const table of tables) dates.settle(table);
  const dump = new Dump(input, star, log, first.file.path);
  const races = [...dump.races.values()].sort((a, b) => a.season - b.season || a.round - b.round);
  for (const { season, file, line } of races) checkSeason(season, file.path, line);
  star.hasUnknownDriver ||= input.of(ergast.ergastConstructorStandings).length > 0;
  const reader = new HistoryReader(dump, star);
  const listed = races.map((race) => ({ race, entry: reader.entryOf(race) }));
  return {
    weekends: listed.map(({ entry }) => entry),
    batches(calendar) {
      const placed = listed.map((one) => ({ ...one, weekend: calendar.slotOf(one.entry) as Slot }));
      return [...groupBy(placed, ({ race }) => race.season).values()].flatMap((season) =>
        reader.season(season),
      );
    },
  };
}
