// Which laps have traces. The list is small but slow to read, so it is cached between comparisons.
import type { Corner } from '../../analysis/traces/find-corners.ts';
import type { TracedLap } from '../../analysis/traces/trace.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import { LAYOUT_SQL, readCorners, readTracedLaps } from '../../warehouse/traces.ts';
import type { Reader } from '../../warehouse/warehouse.ts';

/** A driver in a session that has traces. */
export type TracedDriver = {
  session_key: number;
  driver_key: number;
  season: number;
  grand_prix: string;
  session: SessionKind;
  layout: string;
  circuit: string | null;
  location: string | null;
  driver: string;
  driver_name: string | null;
  team: string;
};

function readTracedDrivers(db: Reader, season: number): Promise<TracedDriver[]> {
  return db.query<TracedDriver>(
    `SELECT f.session_key, f.driver_key, s.season, g.name AS grand_prix, s.kind AS session, ${LAYOUT_SQL} AS layout,
       g.circuit, g.location, d.label AS driver, d.full_name AS driver_name, t.name AS team
     FROM (SELECT session_key, driver_key, MAX(team_key) AS team_key FROM fact_trace GROUP BY session_key, driver_key) f
     JOIN dim_session s ON s.session_key = f.session_key
     JOIN dim_grand_prix g ON g.grand_prix_key = s.grand_prix_key
     JOIN dim_driver d ON d.driver_key = f.driver_key
     JOIN dim_team t ON t.team_key = f.team_key
     WHERE s.season = ? ORDER BY s.schedule_key, s.session_key, d.label`,
    [season],
  );
}

/** The cached catalogue of one revision of the warehouse. */
export class Catalogue {
  private readonly revision: string | undefined;
  private readonly seasons = new Map<number, TracedDriver[]>();
  private readonly sessions = new Map<number, TracedLap[]>();
  private layouts: Map<string, Corner[]> | undefined;

  constructor(revision?: string) {
    this.revision = revision;
  }

  /** This catalogue if it is still current, or an empty one if `db` sees another load. */
  async asOf(db: Reader): Promise<Catalogue> {
    // This is quicker than sorting to find the last load, and changes just as surely with each
    // load.
    const revision = JSON.stringify(
      await db.query('SELECT COUNT(*) AS loads, MAX(revision) AS highest FROM load_log'),
    );
    return revision === this.revision ? this : new Catalogue(revision);
  }

  async entries(db: Reader, season: number): Promise<TracedDriver[]> {
    const drivers = this.seasons.get(season) ?? (await readTracedDrivers(db, season));
    this.seasons.set(season, drivers);
    return drivers;
  }

  async laps(db: Reader, { session_key, driver_key }: TracedDriver): Promise<TracedLap[]> {
    const laps = this.sessions.get(session_key) ?? (await readTracedLaps(db, session_key));
    this.sessions.set(session_key, laps);
    return laps.filter((lap) => lap.driver_key === driver_key);
  }

  async corners(db: Reader, layout: string): Promise<Corner[]> {
    return (this.layouts ??= await readCorners(db)).get(layout) ?? [];
  }
}
