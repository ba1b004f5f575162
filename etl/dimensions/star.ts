import { grandPrixId } from '../../racing/grand-prix-names.ts';
import type { Row, RowOf, Table } from '../../schema/table.ts';
import {
  dimFormat,
  dimLapDeleted,
  dimLapNumber,
  dimPitStop,
  dimTrackStatus,
  dimTyre,
  dimWeather,
} from '../../schema/tables/lap-dimensions.ts';
import {
  dimDriver,
  dimGrandPrix,
  dimSession,
  dimTeam,
} from '../../schema/tables/shared-dimensions.ts';
import type { MergedWeekend } from '../identify/merged-weekend.ts';
import { labelDrivers, UNKNOWN_DRIVER, type Driver } from './driver.ts';
import { FORMAT_ROWS } from './format.ts';
import { unifySpellings, withoutMixedLengths, type GrandPrix } from './grand-prix.ts';
import { lapDeletedRows } from './lap-deleted.ts';
import { lapNumberRows } from './lap-number.ts';
import { Members } from './members.ts';
import { PIT_STOP_ROWS } from './pit-stop.ts';
import type { Session } from './session.ts';
import { UNKNOWN_TEAM, type Team } from './team.ts';
import { TRACK_STATUS_ROWS } from './track-status.ts';
import { UNKNOWN_TYRE, type Tyre } from './tyre.ts';
import { WEATHER_ROWS } from './weather.ts';

export type DimensionRows = Map<Table, Row[]>;

/** The twelve dimensions while a load adds to them. */
export class Star {
  readonly drivers: Members<Driver>;
  readonly teams: Members<Team>;
  readonly grandsPrix: Members<GrandPrix>;
  readonly sessions: Members<Session>;
  readonly tyres: Members<Tyre>;
  readonly grandPrixIds: Map<number, string>;
  readonly weekends = new Map<MergedWeekend, Session[]>();
  /** The races that the results in this load list, run or not. */
  readonly listed = new Set<Session>();
  readonly lapDeletedKeys: Set<number>;
  highestLapNumber: number;
  hasUnknownDriver: boolean;

  constructor(stored: DimensionRows = new Map(), isRebuild = false) {
    const rowsOf = <Declared extends Table>(table: Declared): RowOf<Declared>[] =>
      (stored.get(table) ?? []) as RowOf<Declared>[];
    this.drivers = new Members(dimDriver, rowsOf(dimDriver), isRebuild);
    this.teams = new Members(dimTeam, rowsOf(dimTeam), isRebuild);
    this.grandsPrix = new Members(dimGrandPrix, rowsOf(dimGrandPrix), isRebuild);
    this.sessions = new Members(dimSession, rowsOf(dimSession), isRebuild);
    this.tyres = new Members(dimTyre, rowsOf(dimTyre), isRebuild);
    this.grandPrixIds = new Map(
      rowsOf(dimGrandPrix).map((row) => [row.grand_prix_key, grandPrixId(row.name)]),
    );
    this.lapDeletedKeys = new Set(
      isRebuild ? [] : rowsOf(dimLapDeleted).map((row) => row.lap_deleted_key),
    );
    this.highestLapNumber = isRebuild ? 0 : rowsOf(dimLapNumber).length;
    this.hasUnknownDriver =
      !isRebuild && rowsOf(dimDriver).some((row) => row.driver_key === UNKNOWN_DRIVER.driver_key);
  }

  /** Such as "race of the 2023 Monaco Grand Prix". */
  titleOf({ kind, season, grand_prix_key }: Session): string {
    return `${kind} of the ${season} ${this.grandsPrix.byKey(grand_prix_key).name}`;
  }

  /** What each dimension must hold after the load. The days of dim_schedule follow from the sessions. */
  rows(): DimensionRows {
    const sessions = this.sessions.rows;
    // A Grand Prix row that no session uses is dropped, such as a placeholder without a circuit.
    const held = new Set(sessions.map((row) => row.grand_prix_key));
    const grandsPrix = this.grandsPrix.rows.filter((row) => held.has(row.grand_prix_key));
    return new Map<Table, Row[]>([
      [
        dimDriver,
        [...(this.hasUnknownDriver ? [UNKNOWN_DRIVER] : []), ...labelDrivers(this.drivers.rows)],
      ],
      [dimTeam, [UNKNOWN_TEAM, ...this.teams.rows]],
      [dimGrandPrix, withoutMixedLengths(unifySpellings(grandsPrix), sessions)],
      [dimFormat, FORMAT_ROWS],
      [dimSession, sessions],
      [dimLapNumber, lapNumberRows(this.highestLapNumber)],
      [dimTyre, [UNKNOWN_TYRE, ...this.tyres.rows]],
      [dimWeather, WEATHER_ROWS],
      [dimTrackStatus, TRACK_STATUS_ROWS],
      [dimPitStop, PIT_STOP_ROWS],
      [dimLapDeleted, lapDeletedRows(this.lapDeletedKeys)],
    ]);
  }
}
