// The list of the dashboard's pages, with the filters and the data that each needs.
import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { SESSION_KINDS } from '../../racing/sessions.ts';
import type { Scope } from '../events.ts';
import type { FilterName, PageProps } from '../page-filters.ts';
import { DataPage } from './data.tsx';
import { ExplorePage } from './explore/explore.tsx';
import { HistoryPage } from './history.tsx';
import { KpisPage } from './kpis.tsx';
import { LivePage } from './live/live.tsx';
import { PacePage } from './pace.tsx';
import { PracticePage } from './practice.tsx';
import { QualifyingPage } from './qualifying.tsx';
import { RacePage } from './race/race.tsx';
import { SeasonPage } from './season.tsx';
import { SpeedPage } from './speed.tsx';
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
}

const OF_SESSION: FilterName[] = ['season', 'grand_prix', 'session', 'team', 'driver'];
const RACES = ['race', 'sprint'];

const story = {
  group: 'Weekend',
  filters: OF_SESSION,
  grandPrix: 'one',
  needs: 'anything',
} satisfies Partial<Page>;
const study = {
  group: 'Weekend',
  filters: [...OF_SESSION, 'laps'],
  needs: 'laps',
} satisfies Partial<Page>;

export const PAGES: [Page, ...Page[]] = [
  { ...story, name: 'race', title: 'Race', Content: RacePage, sessions: RACES },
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
  { ...study, name: 'speed', title: 'Speed', Content: SpeedPage },
  {
    ...story,
    name: 'telemetry',
    title: 'Telemetry',
    Content: TelemetryPage,
    filters: ['season', 'grand_prix', 'session'],
    sessions: unique(['qualifying', ...SESSION_KINDS.toReversed()]),
    needs: 'traces',
  },
  { ...study, name: 'teammates', title: 'Teammates', Content: TeammatesPage, sessions: RACES },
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
    needs: 'anything',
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
    filters: study.filters,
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

/** The page to show. A link from the first release names a session and no page, and opens Pace. */
export function pageNameIn(params: URLSearchParams, canShow: (page: Page) => boolean): string {
  const isOldLink = OF_SESSION.some((name) => params.has(name)) || params.has('laps');
  const usual = PAGES.filter(({ name }) => isOldLink && name === 'pace');
  return params.get('page') ?? ([...usual, ...PAGES].find(canShow) ?? PAGES[0]).name;
}
