import { setTimeout as sleep } from 'node:timers/promises';
import { isKnown } from '../common/collections.ts';
import { UserError } from '../common/errors.ts';
import { grandPrixId } from '../racing/grand-prix-names.ts';
import { SESSION_KINDS, type SessionKind } from '../racing/sessions.ts';
import { loadLog } from '../schema/tables/load-log.ts';
import { withWarehouse } from '../warehouse/open.ts';
import { newLoadRecord, readLastLoad, requireLastLoad } from '../warehouse/state.ts';
import { STAMP_LEASE_MS, type Reader } from '../warehouse/warehouse.ts';
import { Star } from './dimensions/star.ts';
import { storedWeekends } from './dimensions/stored-calendar.ts';
import { Calendar } from './identify/calendar.ts';
import { readDimensions } from './store/dimensions.ts';
import { removeTimedFacts, storedSessions, type StoredSession } from './store/removal.ts';

export interface RemoveOptions {
  db?: string;
  season: number;
  grandPrix?: string;
  session?: SessionKind;
  /** Shown what will go, before it does. If it resolves to false, nothing does. */
  confirm?: (sessions: StoredSession[]) => Promise<boolean> | boolean;
}

/** The name as it is stored goes first, so that a session under a wrong one can be told from the right one. */
async function ofGrandPrix(
  db: Reader,
  sessions: StoredSession[],
  season: number,
  name: string,
): Promise<StoredSession[]> {
  const named = sessions.filter(({ grand_prix }) => grandPrixId(grand_prix) === grandPrixId(name));
  if (named.length > 0) return named;
  const weekends = new Calendar(storedWeekends(new Star(await readDimensions(db)))).called(
    season,
    name,
  );
  if (weekends.length > 1)
    throw new UserError(
      `"${name}" can be the ${weekends.map((weekend) => weekend.name).join(' or the ')}. Name one.`,
    );
  const keys = SESSION_KINDS.map((kind) => weekends[0]?.storedKey(kind)).filter(isKnown);
  return sessions.filter(({ session_key }) => keys.includes(session_key));
}

async function chosen(
  db: Reader,
  label: string,
  { season, grandPrix, session }: RemoveOptions,
): Promise<StoredSession[]> {
  const ofSeason = (await storedSessions(db)).filter((stored) => stored.season === season);
  const ofWeekend =
    grandPrix === undefined ? ofSeason : await ofGrandPrix(db, ofSeason, season, grandPrix);
  const sessions = ofWeekend.filter((stored) => stored.session === (session ?? stored.session));
  if (sessions.length > 0) return sessions;
  const held = [
    ...new Set(
      (ofWeekend.length > 0 ? ofWeekend : ofSeason).map((stored) =>
        ofWeekend.length > 0 ? stored.session : stored.grand_prix,
      ),
    ),
  ];
  throw new UserError(
    `${label} has no such laps.${held.length > 0 ? ` Of ${season} it has: ${held.join(', ')}.` : ` It has none of ${season}.`}`,
  );
}

/** Takes timed sessions out of the warehouse, all or none. Results stay. Resolves to those that went. */
export function remove(options: RemoveOptions): Promise<StoredSession[]> {
  return withWarehouse(options.db, async (warehouse) => {
    await requireLastLoad(warehouse);
    const shown = await warehouse.read((db) => chosen(db, warehouse.label, options));
    if ((await options.confirm?.(shown)) === false) return [];
    await warehouse.write(async (db) => {
      if (JSON.stringify(await chosen(db, warehouse.label, options)) !== JSON.stringify(shown))
        throw new UserError(
          'A load has changed these sessions meanwhile, so nothing was removed. Run the command again.',
        );
      await removeTimedFacts(
        db,
        shown.map(({ session_key }) => session_key),
      );
      const last = await readLastLoad(db);
      // With no hash, no later input can pass for unchanged.
      const facts = {
        input_hash: '',
        is_demo: last?.is_demo ?? false,
        is_rebuild: false,
        sessions: 0,
        rows_read: 0,
        faults: 0,
      };
      await db.insert(loadLog, [newLoadRecord(last, facts)]);
    });
    await sleep(STAMP_LEASE_MS + 1);
    return shown;
  });
}
