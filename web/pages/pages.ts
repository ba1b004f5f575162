// The list of the dashboard's pages, with the filters and the data that each needs.
import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { RACE_KINDS, SESSION_KINDS } from '../../racing/sessions.ts';
import { choiceOf, WHOLE_SEASON, type Choice, type Scope, type Weekend } from '../events.ts';
import type { FilterName, PageProps } from '../page-filters.ts';
import { SHARED_PARAMS, type Changes } from '../url-state.ts';
import { DataPage } from './data.tsx';
import { ExplorePage } from './explore/explore.tsx';
import { HistoryPage } from './history.tsx';
import { KpisPage } from './kpis.tsx';
import { LivePage } from './live/live.tsx';
import { PacePage } from './pace.tsx';
import { PracticePage } from './practice.tsx';
import { QualifyingPage } from './qualifying.tsx';
import { RacePage } from './race/race.tsx';
import { SeasonPage } from './season/season.tsx';
import { SpeedPage } from './speed.tsx';
import { StrategyPage } from './strategy/strategy.tsx';
import { TeammatesPage } from './teammates.tsx';
import { TelemetryPage } from './telemetry/telemetry.tsx';
import { TyresPage } from './tyres.tsx';

export interface Page extends Scope {
  name: string;
  title: string;
  group: 'Weekend' | 'Season' | 'All time';
  Content: (props: PageProps) => JSX.Element;
  /** The filters that the page shows and obeys. */
  filters: FilterName[];
  /** The heading of a page that is not about the chosen session. */
  heading?: string;
  /** The page's own parameters that would mean nothing in another session. */
  ofOneSession?: string[];
}

const OF_SESSION: FilterName[] = ['season', 'grand_prix', 'session', 'team', 'driver'];

const story = {
  group: 'Weekend',
  filters: OF_SESSION,
  grandPrix: 'one',
  needs: ['official', 'timed'],
} satisfies Partial<Page>;
const study = {
  group: 'Weekend',
  filters: [...OF_SESSION, 'laps'],
  needs: ['timed'],
} satisfies Partial<Page>;

export const PAGES: [Page, ...Page[]] = [
  { ...story, name: 'race', title: 'Race', Content: RacePage, sessions: RACE_KINDS },
  {
    ...story,
    name: 'qualifying',
    title: 'Qualifying',
    Content: QualifyingPage,
    sessions: ['qualifying', 'sprint_qualifying'],
  },
  {
    ...story,
    name: 'practice',
    title: 'Practice',
    Content: PracticePage,
    sessions: ['practice_2', 'practice_1', 'practice_3'],
  },
  { ...study, name: 'pace', title: 'Pace', Content: PacePage },
  { ...study, name: 'tyres', title: 'Tyres', Content: TyresPage, filters: OF_SESSION },
  {
    ...story,
    name: 'strategy',
    title: 'Strategy',
    Content: StrategyPage,
    filters: ['season', 'grand_prix', 'session'],
    sessions: RACE_KINDS,
    needs: ['timed'],
    ofOneSession: ['plan'],
  },
  { ...study, name: 'speed', title: 'Speed', Content: SpeedPage, needs: ['timed', 'traced'] },
  {
    ...story,
    name: 'telemetry',
    title: 'Telemetry',
    Content: TelemetryPage,
    filters: ['season', 'grand_prix', 'session'],
    sessions: unique(['qualifying' as const, ...SESSION_KINDS.toReversed()]),
    needs: ['traced'],
  },
  { ...study, name: 'teammates', title: 'Teammates', Content: TeammatesPage, sessions: RACE_KINDS },
  {
    name: 'live',
    title: 'Live',
    group: 'Weekend',
    Content: LivePage,
    filters: [],
    heading: 'Live',
  },
  {
    name: 'season',
    title: 'Season',
    group: 'Season',
    Content: SeasonPage,
    filters: ['season', 'team'],
    grandPrix: 'none',
    sessions: ['race', 'qualifying'],
    needs: ['official', 'timed'],
  },
  {
    name: 'kpis',
    title: 'KPIs',
    group: 'Season',
    Content: KpisPage,
    filters: ['season', 'team', 'laps'],
    sessions: ['race'],
    heading: 'The five KPIs',
  },
  {
    name: 'history',
    title: 'History',
    group: 'All time',
    Content: HistoryPage,
    filters: [],
    heading: 'Since 1950',
  },
  {
    name: 'explore',
    title: 'Explore',
    group: 'All time',
    Content: ExplorePage,
    filters: [],
    heading: 'Explore',
  },
  {
    name: 'data',
    title: 'Data',
    group: 'All time',
    Content: DataPage,
    filters: ['season'],
    grandPrix: 'none',
    heading: 'What is loaded',
  },
];

/** The page for a link that names none. One from the first release names a session, and opens Pace. */
export function firstPage(
  params: URLSearchParams,
  weekends: readonly Weekend[],
  isFollowing: boolean,
): string {
  const isOldLink = SHARED_PARAMS.some((name) => params.has(name));
  if (isFollowing && !isOldLink) return 'live';
  const usual = PAGES.filter(({ name }) => isOldLink && name === 'pace');
  const showing = [...usual, ...PAGES].find(
    (page) => page.group === 'Weekend' && page.needs && choiceOf(params, weekends, page).canShow,
  );
  return showing?.name ?? (weekends.length > 0 ? PAGES[0].name : 'live');
}

/** The parameters that name what a page is about. */
export function linkTo(page: Page, { season, grandPrix, session }: Choice): Changes {
  if (page.filters.length === 0 || Number.isNaN(season)) return { page: page.name };
  return {
    page: page.name,
    season: String(season),
    ...(page.grandPrix !== 'none' && { grand_prix: grandPrix ?? WHOLE_SEASON }),
    ...(page.filters.includes('session') && { session }),
  };
}
