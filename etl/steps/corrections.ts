// What a load does about edited files: it describes their members afresh, and takes out what they no longer hold.
import { groupBy, indexBy, unique } from '../../common/collections.ts';
import { counted, listed } from '../../common/text.ts';
import type { Fact } from '../../schema/fact.ts';
import { factsLoadedFrom, withDescendants } from '../../schema/lifetimes.ts';
import { factMessage } from '../../schema/tables/event-facts.ts';
import { factLap } from '../../schema/tables/fact-lap.ts';
import { dimDriver, dimSession, dimTeam } from '../../schema/tables/shared-dimensions.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import { DUMP_ROLES } from '../changes/dependencies.ts';
import type { Edits, StoredRows } from '../changes/edits.ts';
import type { Driver } from '../dimensions/driver.ts';
import type { Star } from '../dimensions/star.ts';
import { usedKeys } from '../dimensions/unused.ts';
import { batchId } from '../facts/batch.ts';
import type { SessionChange } from '../facts/kind.ts';
import { FACT_KINDS } from '../facts/kinds.ts';
import { loggedPathsOf, type InputFile } from '../read/input-file.ts';
import { dropLeftOverMembers, removeFacts } from '../store/removal.ts';
import type { Load } from './transaction.ts';

const MOST_NAMED = 5;

/** SQL for a fact's rows that are none of `rows`, nor derived from them. */
function outside(rows: readonly StoredRows[]): (fact: Fact) => string {
  return (fact) => {
    const own = rows.filter((one) => withDescendants(one.fact).includes(fact));
    return `session_key NOT IN (${[-1, ...own.map(({ sessionKey }) => sessionKey)].join()})`;
  };
}

/** A member that only the reread rows use is as the files now describe it, blanks included. */
export async function forgetDescriptions(db: Reader, star: Star, edits: Edits): Promise<void> {
  if (edits.paths.size === 0) return;
  const isOfOthers = outside(edits.reread);
  star.drivers.forget(await usedKeys(db, dimDriver), await usedKeys(db, dimDriver, isOfOthers));
  star.teams.forget(await usedKeys(db, dimTeam), await usedKeys(db, dimTeam, isOfOthers));
  const timed = edits.superseded.filter(({ fact }) => fact.family === 'timed');
  const sessionKeys = new Set(timed.map(({ sessionKey }) => sessionKey));
  const tied = edits.reread.filter(({ fact }) => fact.lifetime.tiedTo);
  star.sessions.forget(sessionKeys, await usedKeys(db, dimSession, outside([...timed, ...tied])));
}

function nameSome(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return listed(more > 0 ? [...names.slice(0, MOST_NAMED), `${more} more`] : names);
}

function warnOfWithdrawn(
  { star, log, input, edits }: Load,
  withdrawn: readonly StoredRows[],
): void {
  const shown = indexBy(input.files, ({ file }) => loggedPathsOf(file)[0]);
  const edited = ({ paths }: StoredRows): string | undefined =>
    paths.find((path) => edits.paths.has(path)) ?? paths[0];
  for (const [path = '', own] of groupBy(withdrawn, edited)) {
    const titles = [...groupBy(own, ({ sessionKey }) => sessionKey)].map(([key, rows]) => {
      const part = rows.every(({ fact }) => fact === factMessage) ? 'the messages of ' : '';
      return `${part}the ${star.titleOf(star.sessions.byKey(key))}`;
    });
    log.warn(
      `${shown.get(path)?.file.path ?? path} has changed, and no longer holds ${nameSome(unique(titles))}. What came from it is taken out.`,
    );
  }
}

function warnOfKept({ star, log }: Load, { sessionKey, paths }: StoredRows): void {
  const session = star.sessions.byKey(sessionKey);
  const { name } = star.grandsPrix.byKey(session.grand_prix_key);
  log.warn(
    `The ${star.titleOf(session)} came from ${listed(paths)}, which this load does not have as they were. It stays, until "f1dw remove --season ${session.season} --grand-prix '${name}' --session ${session.kind}" takes it out.`,
  );
}

function warnOfRenamed({ star, log, driversBefore }: Load): void {
  const described = ({ full_name, nationality, date_of_birth }: Driver): string =>
    [full_name, nationality, date_of_birth].filter(Boolean).join(', ') || 'nameless';
  const before = indexBy(driversBefore, ({ driver_key }) => driver_key);
  const corrected = star.drivers.rows.flatMap((driver) => {
    const old = before.get(driver.driver_key);
    return old?.full_name && described(old) !== described(driver)
      ? `${old.label} (${described(driver)})`
      : [];
  });
  if (corrected.length > 0)
    log.warn(
      `The changed files correct ${counted(corrected.length, 'driver')}: ${nameSome(corrected)}.`,
    );
}

/** Takes out the traces and the like that edited files no longer hold. A file that could not be tied keeps its own. */
export async function withdrawTied(
  load: Load,
  untied: readonly InputFile[],
): Promise<SessionChange[]> {
  const { edits, input, writing, star, log } = load;
  if (!writing || edits.paths.size === 0) return [];
  const tied = input.files.map(({ file }) => file).filter((file) => !untied.includes(file));
  const paths = [...tied.flatMap(loggedPathsOf), ...edits.lost].filter((path) =>
    edits.paths.has(path),
  );
  const changes: SessionChange[] = [];
  for (const { untie, layouts } of FACT_KINDS) {
    const [fact] = layouts.flatMap(({ role }) => factsLoadedFrom(role));
    if (!untie || !fact) continue;
    const own = edits.superseded.filter((rows) => rows.fact === fact && untied.length === 0);
    for (const [sessionKey, count] of await untie(
      writing,
      paths,
      own.map((rows) => rows.sessionKey),
    )) {
      const title = star.titleOf(star.sessions.byKey(sessionKey));
      log.warn(
        `Taken out of the ${title}, as the changed files no longer hold them: ${count} of its ${fact.lifetime.loadedFrom?.[0]}.`,
      );
      changes.push({ fact, sessionKey });
    }
  }
  return changes;
}

/** Takes out the rows that edited files no longer hold. It runs when all else has been written. */
export async function withdraw(load: Load): Promise<void> {
  const { edits, input, tally, writing, star } = load;
  if (edits.paths.size === 0) return;
  // A file that cannot be read any more may be half saved, so its rows stay.
  const legible = new Set([
    ...input.files.flatMap(({ file }) => loggedPathsOf(file)),
    ...edits.lost,
  ]);
  const isLegible = ({ paths }: StoredRows): boolean => paths.every((path) => legible.has(path));
  const isGone = ({ fact, sessionKey }: StoredRows): boolean =>
    !tally.offered.has(batchId(fact.name, sessionKey)) &&
    !load.keptAsStored.has(sessionKey) &&
    // Tied rows are withdrawn one by one, as they are written.
    !fact.lifetime.tiedTo;
  const gone = edits.superseded.filter(isGone);
  const withdrawn = gone.filter(isLegible);
  // Nor can they outlast those laps.
  const lapless = withdrawn
    .filter(({ fact }) => fact === factLap)
    .map(({ sessionKey }) => ({ fact: factMessage, sessionKey }));
  const kept = [...gone.filter((rows) => !isLegible(rows)), ...edits.shared.filter(isGone)];

  warnOfWithdrawn(load, withdrawn);
  // Messages whose file is gone stay with their session's laps, which is no news.
  for (const rows of kept.filter(({ fact }) => fact.family === 'timed' && fact !== factMessage))
    warnOfKept(load, rows);
  warnOfRenamed(load);
  if (!writing) return;
  await removeFacts(writing.db, [...withdrawn, ...lapless], load.dimensions.rows);
  // A race that an edited dump only planned has no rows to go by.
  const hasCalendar = input.files.some(({ layout }) => DUMP_ROLES.includes(layout.role));
  const seasons = new Set([...star.listed].map(({ season }) => season));
  const planned = star.sessions.rows.filter(
    ({ calendar, season }) => hasCalendar && calendar === 'planned' && seasons.has(season),
  );
  await dropLeftOverMembers(
    writing.db,
    star,
    unique([
      ...[...edits.reread, ...edits.shared].map((rows) => rows.sessionKey),
      ...planned.map((one) => one.session_key),
    ]),
  );
  await writing.saveMembers();
}
