// Compares two laps' traces. There are too many to hold in memory, so it reads the warehouse
// itself.
import { isSameLength } from '../../analysis/traces/align.ts';
import { Gaps } from '../../analysis/traces/gaps.ts';
import type { Trace } from '../../analysis/traces/trace.ts';
import { isKnown, unique } from '../../common/collections.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import type { Row } from '../../schema/table.ts';
import { readTraces } from '../../warehouse/traces.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { QueryError } from '../query/errors.ts';
import type { Answer } from '../query/query.ts';
import type { Catalogue } from './catalogue.ts';
import { STEP_COLUMNS, STRETCH_COLUMNS } from './columns.ts';
import { findLap, nameOf, titleOf, type AskedSession, type FoundLap } from './find-lap.ts';

export interface CompareQuery extends AskedSession {
  /** A driver, for the best lap, or a driver and a lap: NOR or NOR:17. */
  a: string;
  b: string;
  /** The session of `b`, if that differs from the session of `a`. */
  otherSeason?: number;
  otherGrandPrix?: string;
  otherSession?: string;
  /** A row for each step of distance, in place of one for each corner and straight. */
  trace?: boolean;
}

export interface ComparedLap {
  driver: string;
  team: string;
  lap_number: number | null;
  lap_time: number;
  length_m: number | null;
  season: number;
  grand_prix: string;
  session: SessionKind;
}

export interface Comparison extends Answer {
  laps: [ComparedLap, ComparedLap];
  /** The gap at each timing line, where it is exact. */
  sectors: ReturnType<Gaps['sectors']>;
  /** With `trace`, the rows by corner and straight, which are otherwise in `data`. */
  stretches?: Row[];
  /** A note for the user on how far to trust the gaps. */
  caveat: string;
}

const CAVEAT =
  'The gap is exact at the sector lines and the finish. Between them, trust a whole corner to about a tenth of a second, and no spike within one. C1, C2 and so on are our corners, not the official turns.';

function described({ driver, team, lap, season, grand_prix, session }: FoundLap): ComparedLap {
  const { lap_number, lap_time_ms, length_m } = lap;
  return {
    driver,
    team,
    lap_number,
    lap_time: lap_time_ms / 1000,
    length_m,
    season,
    grand_prix,
    session,
  };
}

function refuseOtherLayouts(a: FoundLap, b: FoundLap): void {
  if (a.layout !== b.layout)
    throw new QueryError(
      `Laps can be compared only on one layout, and ${titleOf(a)} was on ${a.layout}, but ${titleOf(b)} on ${b.layout}.`,
    );
  const aM = a.lap.length_m ?? 0;
  const bM = b.lap.length_m ?? 0;
  if (!isSameLength(aM, bM))
    throw new QueryError(
      `${nameOf(a)} covers ${Math.round(aM)} m and ${nameOf(b)} ${Math.round(bM)} m, so one has left the track, or the circuit has changed. Choose another lap.`,
    );
}

export async function runCompare(
  db: Reader,
  catalogue: Catalogue,
  query: CompareQuery,
): Promise<Comparison> {
  const { season, grandPrix, otherSeason = season, otherGrandPrix = grandPrix } = query;
  if (
    ![season, otherSeason].every(Number.isInteger) ||
    ![query.a, query.b, grandPrix, otherGrandPrix].every((text) => typeof text === 'string')
  )
    throw new QueryError('A comparison needs two laps, a season and a Grand Prix.');
  const a = await findLap(db, catalogue, query.a, query);
  const b = await findLap(db, catalogue, query.b, {
    season: otherSeason,
    grandPrix: otherGrandPrix,
    session: query.otherSession ?? a.session,
  });
  refuseOtherLayouts(a, b);

  const gaps = new Gaps(...((await readTraces(db, [a.lap, b.lap])) as [Trace, Trace]));
  const corners = await catalogue.corners(db, a.layout);
  const sectors = gaps.sectors();
  const stretches = gaps.stretches(corners);
  const warnings = [
    a.warning,
    b.warning,
    sectors.length < 3
      ? 'Not all their sector times are known and fit, so the gap is exact at fewer lines.'
      : null,
    corners.length === 0
      ? 'No dry lap of this layout has a trace, so its corners are unknown.'
      : null,
    isKnown(a.lap.is_dry) && b.lap.is_dry === !a.lap.is_dry
      ? 'One lap is dry and the other wet.'
      : null,
  ];
  return {
    data: query.trace ? gaps.steps() : stretches,
    laps: [described(a), described(b)],
    sectors,
    ...(query.trace && { stretches }),
    caveat: CAVEAT,
    columns: query.trace ? STEP_COLUMNS : STRETCH_COLUMNS,
    truncated: false,
    warnings: unique(warnings.filter(isKnown)),
  };
}
