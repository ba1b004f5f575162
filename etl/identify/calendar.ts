import { fillUnknown, groupBy, minBy, unique } from '../../common/collections.ts';
import { grandPrixId } from '../../racing/grand-prix-names.ts';
import type { SessionKind } from '../../racing/sessions.ts';
import { sameText } from '../../common/text.ts';
import { DAY_MS } from '../../common/time.ts';
import type { WeekendFormat } from '../layouts/values.ts';

export interface KnownSession {
  kind: SessionKind;
  startMs: number | null;
  localDayMs: number | null;
}

/** What one source knows of a weekend. Days are local dates, as UTC midnights. */
export interface Weekend {
  season: number;
  grandPrix: string | null;
  round: number | null;
  raceDayMs: number | null;
  format: WeekendFormat | null;
  /** Its circuit and its town. */
  places: string[];
  sessions: KnownSession[];
}

/** Practice has begun as early as Wednesday, UTC. A night race in America ends on the next UTC day. */
const DAYS_BEFORE = 4;
const DAYS_AFTER = 1;

export function utcDayMs(epochMs: number): number {
  return Math.floor(epochMs / DAY_MS) * DAY_MS;
}

export function seasonOf(epochMs: number): number {
  return new Date(epochMs).getUTCFullYear();
}

/** The weekends that the input and the warehouse know. Where sources differ, the earlier one wins. */
export class Calendar {
  private readonly bySeason: Map<number, Weekend[]>;

  constructor(weekends: readonly Weekend[]) {
    this.bySeason = groupBy(weekends, ({ season }) => season);
  }

  /** The name of the one weekend that has this round, or is held at this place. */
  nameOf(season: number, clue: number | string): string | null {
    const names = this.season(season)
      .filter(({ round, places }) =>
        typeof clue === 'number' ? round === clue : places.some((place) => sameText(place, clue)),
      )
      .flatMap(({ grandPrix }) => grandPrix ?? []);
    return typeof clue === 'number' || unique(names.map(grandPrixId)).length === 1
      ? (names[0] ?? null)
      : null;
  }

  /** The weekends nearest to a moment, of those that it can belong to. */
  around(epochMs: number): Weekend[] {
    const daysToRace = ({ raceDayMs }: Weekend): number =>
      ((raceDayMs ?? NaN) - utcDayMs(epochMs)) / DAY_MS;
    const near = this.season(seasonOf(epochMs)).filter(
      (weekend) => daysToRace(weekend) >= -DAYS_AFTER && daysToRace(weekend) <= DAYS_BEFORE,
    );
    // A test that ends just before a Grand Prix weekend must not claim its practice.
    const nearest = minBy(
      near,
      (weekend) => Math.abs(daysToRace(weekend)) + (weekend.format === 'testing' ? 10 : 0),
    );
    return near.filter(
      (weekend) => nearest && Math.abs(daysToRace(weekend) - daysToRace(nearest)) <= 1,
    );
  }

  /** All that is known of a weekend: from sources that name it, and from nameless ones by date. */
  weekend(season: number, grandPrix: string, epochMs: number | null): Weekend {
    const isNamed = (weekend: Weekend): boolean =>
      weekend.grandPrix !== null && grandPrixId(weekend.grandPrix) === grandPrixId(grandPrix);
    const momentMs = epochMs ?? this.season(season).find(isNamed)?.raceDayMs ?? null;
    const nameless =
      momentMs === null
        ? []
        : this.around(momentMs).filter((weekend) => weekend.grandPrix === null);
    const sources = this.season(season).filter(
      (weekend) => isNamed(weekend) || nameless.includes(weekend),
    );
    const blank: Weekend = {
      season,
      grandPrix: null,
      round: null,
      raceDayMs: null,
      format: null,
      places: [],
      sessions: [],
    };
    return {
      ...sources.reduce<Weekend>((known, source) => fillUnknown(known, source), blank),
      sessions: sources.flatMap(({ sessions }) => sessions),
    };
  }

  private season(season: number): Weekend[] {
    return this.bySeason.get(season) ?? [];
  }
}
