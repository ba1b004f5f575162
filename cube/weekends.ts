// The calendar of every season that the warehouse has anything of, with what is loaded of each weekend.
import { groupBy, isKnown } from '../common/collections.ts';
import { compareText } from '../common/text.ts';
import { SESSION_KINDS, type SessionKind } from '../racing/sessions.ts';
import type { Fact } from '../schema/fact.ts';
import { factLap } from '../schema/tables/fact-lap.ts';
import { factQualifying, factResult } from '../schema/tables/history-facts.ts';
import { factTrace } from '../schema/tables/trace-facts.ts';
import { sessionsOf } from './coverage/holdings.ts';
import type { Session } from './coverage/sessions.ts';
import type { CubeReader } from './cube-reader.ts';

export interface Weekend {
  season: number;
  round: number | null;
  grand_prix: string;
  circuit: string | null;
  location: string | null;
  country: string | null;
  /** The day of its last session. */
  date: string | null;
  /** The sessions whose timed laps are loaded. */
  timed: SessionKind[];
  /** Those whose official result is. */
  official: SessionKind[];
  /** Those whose traces are. */
  traced: SessionKind[];
}

function weekendOf(sessions: [Session, ...Session[]]): Weekend {
  const [{ season, members }] = sessions;
  const text = (name: string): string | null => (members[name] as string | undefined) ?? null;
  const having = (...facts: Fact[]): SessionKind[] =>
    SESSION_KINDS.filter((kind) =>
      sessions.some(
        (session) =>
          session.kind === kind && facts.some(({ name }) => session.loaded.includes(name)),
      ),
    );
  const days = sessions.flatMap(({ members: own }) => [own.date, own.race_date]).filter(isKnown);
  return {
    season,
    round: (members.round as number | undefined) ?? null,
    grand_prix: String(members.grand_prix),
    circuit: text('circuit'),
    location: text('location'),
    country: text('country'),
    date: days.map(String).sort().at(-1) ?? null,
    timed: having(factLap),
    official: having(factResult, factQualifying),
    traced: having(factTrace),
  };
}

/** In the order in which they are run. Those that are still to come, or not loaded, have no sessions. */
export async function readWeekends({ snapshot }: CubeReader): Promise<Weekend[]> {
  const loaded = await snapshot.db.query<{ season: number }>(
    'SELECT DISTINCT season FROM dim_session JOIN load_session USING (session_key) WHERE rows_loaded > 0',
  );
  const sessions = await sessionsOf(
    snapshot,
    loaded.map(({ season }) => season),
  );
  return [...groupBy(sessions, ({ season, members }) => `${season} ${members.grand_prix}`).values()]
    .map(weekendOf)
    .sort((a, b) => a.season - b.season || compareText(a.date ?? '', b.date ?? ''));
}
