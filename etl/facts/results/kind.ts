// Official results. Each source is read into lists, which are then merged with the stored lists.
import { groupBy } from '../../../common/collections.ts';
import { contentOf } from '../../../schema/lifetimes.ts';
import { loadOverruled } from '../../../schema/tables/load-log.ts';
import { dimTeam } from '../../../schema/tables/shared-dimensions.ts';
import { dropUnused } from '../../dimensions/unused.ts';
import type { Calendar } from '../../identify/calendar.ts';
import { DateSettler } from '../../identify/date-order.ts';
import type { WeekendListing } from '../../identify/merged-weekend.ts';
import type { FactBatch } from '../batch.ts';
import type { FactKind, FactPlan, Part, SessionInInput, WriteContext } from '../kind.ts';
import { ERGAST_LAYOUTS, jolpicaDump } from './layouts/ergast.ts';
import { F1DB_LAYOUTS, unreadF1dbTable } from './layouts/f1db.ts';
import { weekendResults } from './layouts/weekend-results.ts';
import { reconcile, type ListBatch } from './merge/reconcile.ts';
import { placeLists, type PlacedList, type SourceResults } from './source-results.ts';
import { readErgast } from './sources/ergast.ts';
import { readF1db } from './sources/f1db.ts';
import { readWeekendFiles } from './sources/weekend-files.ts';

class ResultsPlan implements FactPlan {
  readonly weekends: WeekendListing[];
  private readonly part: Part;
  private readonly sources: SourceResults[];
  private placed: PlacedList[] = [];
  /** The batches in which F1DB's list has overruled another source's. */
  private overruling: ListBatch[] = [];

  constructor(part: Part) {
    const { input, star, log, options } = part;
    this.part = part;
    const tables = input.tables.filter(({ layout }) => contentOf(layout.role) === 'official');
    const dates = new DateSettler(tables, options.dateOrder);
    for (const table of tables) dates.settle(table);
    this.sources = [readErgast, readWeekendFiles, readF1db].flatMap((read) =>
      read(input, star, log),
    );
    this.weekends = this.sources.flatMap(({ weekends }) => weekends.map(({ listing }) => listing));
  }

  resolveMembers(calendar: Calendar): SessionInInput[] {
    this.placed = this.sources.flatMap((source) => placeLists(source, calendar, this.part.star));
    return [];
  }

  async batches(): Promise<FactBatch[]> {
    const batches = await reconcile(this.placed, this.part);
    this.overruling = batches.filter(({ overruled }) => overruled);
    return batches;
  }

  async afterWriting({ db, star, saveMembers }: WriteContext): Promise<void> {
    if (this.overruling.length === 0) return;
    for (const [{ name }, own] of groupBy(this.overruling, ({ fact }) => fact)) {
      const keys = own.map(({ session }) => session.session_key);
      await db.delete(loadOverruled, { fact_table: name, session_key: keys });
      await db.insert(
        loadOverruled,
        own.flatMap(({ overruled = [] }) => overruled),
      );
    }
    // An overruled list can leave a team unused: F1DB's Lotus takes the results of Ergast's
    // Lotus-Climax.
    await dropUnused(db, dimTeam, star.teams, (team) => !team.has_timing && team.f1db_id === null);
    await saveMembers();
  }
}

export const resultsKind: FactKind = {
  layouts: [jolpicaDump, ...ERGAST_LAYOUTS, weekendResults, ...F1DB_LAYOUTS, unreadF1dbTable],
  plan: (part) => new ResultsPlan(part),
};
