import type { JSX } from 'preact';
import type { PageProps } from '../selection.ts';
import { DataPage } from './data.tsx';
import { ExplorePage } from './explore/explore.tsx';
import { HistoryPage } from './history.tsx';
import { KpisPage } from './kpis.tsx';
import { PacePage } from './pace.tsx';
import { RacePage } from './race.tsx';
import { SpeedPage } from './speed.tsx';
import { TeammatesPage } from './teammates.tsx';
import { TyresPage } from './tyres.tsx';

export interface Page {
  name: string;
  title: string;
  Content: (props: PageProps) => JSX.Element;
  /** The heading of a page that is not about the chosen session. */
  heading?: string;
  /** Whether it has something to show without timed laps, and whether it then does without the filters too. */
  beyondLaps?: 'filtered' | 'unfiltered';
}

export const PAGES: [Page, ...Page[]] = [
  { name: 'pace', title: 'Pace', Content: PacePage },
  { name: 'teammates', title: 'Teammates', Content: TeammatesPage },
  { name: 'speed', title: 'Speed', Content: SpeedPage },
  { name: 'tyres', title: 'Tyres', Content: TyresPage },
  { name: 'race', title: 'Race', Content: RacePage },
  { name: 'kpis', title: 'KPIs', Content: KpisPage, heading: 'The five KPIs' },
  {
    name: 'history',
    title: 'History',
    Content: HistoryPage,
    heading: 'Since 1950',
    beyondLaps: 'unfiltered',
  },
  {
    name: 'explore',
    title: 'Explore',
    Content: ExplorePage,
    heading: 'Explore',
    beyondLaps: 'filtered',
  },
  {
    name: 'data',
    title: 'Data',
    Content: DataPage,
    heading: 'What is loaded',
    beyondLaps: 'filtered',
  },
];
