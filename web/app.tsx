import type { JSX } from 'preact';
import type { Status } from '../cube/status.ts';
import { FIRST_TIMED_SEASON } from '../racing/sessions.ts';
import { useApi, type Row } from './api.ts';
import { Card, Notice } from './components/card.tsx';
import { SmallButton } from './components/controls.tsx';
import { Credits } from './components/credits.tsx';
import { FilterBar } from './components/filter-bar.tsx';
import { Navigation } from './components/navigation.tsx';
import { Search } from './components/search.tsx';
import { TokenForm } from './components/token-form.tsx';
import { choiceOf, sessionTitle, useSessions, type Choice, type SessionInfo } from './events.ts';
import { pageNameIn, PAGES, type Page } from './pages/pages.ts';
import { ProfilePage } from './pages/profile/profile.tsx';
import { usePageProps, type PageFilters } from './page-filters.ts';
import { useTheme } from './theme.ts';
import { useParams } from './url-state.ts';

/** Why a page has nothing to show of the chosen session. */
function lackOf(
  { needs }: Page,
  { missing, isTimed, isOfficial, isTraced, season, session, grandPrix }: Choice,
): string | null {
  if (missing) return `${missing} Choose another above, or get it with "f1dw update".`;
  if (needs === 'traces' && isTraced) return null;
  if (needs === 'traces')
    return season < FIRST_TIMED_SEASON
      ? `This page needs traces, which begin in ${FIRST_TIMED_SEASON}.`
      : `This session has no traces. "f1dw update ${season || ''} --session ${session}" gets each driver's best lap, and "--traces all" every lap. "f1dw etl" loads FastF1's telemetry.`;
  if (!needs || isTimed || (isOfficial && needs === 'anything')) return null;
  if (isOfficial)
    return 'This page needs timed laps, and only the official result is loaded. The Race, Qualifying and Season pages show that.';
  const kind = session.startsWith('practice') ? 'practice' : session;
  return `No ${kind} of this ${grandPrix === null ? 'season' : 'weekend'} is loaded. "f1dw update${kind === 'race' ? '' : ` --session ${session}`}" gets it.`;
}

function absentees({ teams, drivers }: PageFilters, entrants: readonly Row[]): string[] {
  return [...teams, ...drivers].filter(
    (name) => !entrants.some(({ team, driver }) => team === name || driver === name),
  );
}

function PageBody({
  page,
  sessions,
  params,
}: {
  page: Page;
  sessions: SessionInfo[];
  params: URLSearchParams;
}): JSX.Element {
  const choice = choiceOf(params, sessions, page);
  const { props, field } = usePageProps(params, choice, page.filters, sessions);
  const { selection, entrants } = props;
  const { season, grandPrix, session, isTimed, isOfficial, isTraced, missing } = selection;
  const isLoaded = isTimed || isOfficial || isTraced;
  const isAbout = !page.heading && sessions.length > 0 && !missing;
  const heading = page.heading ?? (isAbout ? `${season} ${grandPrix ?? 'season'}` : 'Not loaded');
  document.title = `${page.title} · ${heading} · f1-warehouse`;
  const lack = page.filters.length > 0 ? lackOf(page, choice) : null;
  const absent = field.reply && !field.isLoading ? absentees(selection, entrants) : [];
  return (
    <>
      <div class="headline">
        <div>
          {isAbout && page.filters.includes('session') && (
            <p class="muted">{sessionTitle(session)}</p>
          )}
          <h1>{heading}</h1>
        </div>
        {sessions.length > 0 && page.filters.length > 0 && <FilterBar {...props} page={page} />}
      </div>
      {!lack && absent.length > 0 && (
        <Notice>Nothing is loaded here of {absent.join(' or ')}.</Notice>
      )}
      {lack ? (
        <Notice>{lack}</Notice>
      ) : field.reply || !isLoaded ? (
        <page.Content key={page.name} {...props} />
      ) : (
        <Card title={page.title} needs={[field]} />
      )}
    </>
  );
}

export function App(): JSX.Element {
  const params = useParams();
  const [theme, toggleTheme] = useTheme();
  const status = useApi<Status>('status');
  const { sessions, needs } = useSessions(Boolean(status.reply));
  if (status.error?.status === 401) return <TokenForm />;

  const canShow = (page: Page): boolean => {
    const choice = choiceOf(params, sessions ?? [], page);
    return choice.missing !== null || lackOf(page, choice) === null;
  };
  const wanted = pageNameIn(params, canShow);
  const page = PAGES.find(({ name }) => name === wanted);
  return (
    <>
      <header class="top">
        <span class="brand">
          <img src="icon.svg" alt="" width="24" height="24" /> f1-warehouse
        </span>
        <Navigation pages={PAGES} current={sessions && page} />
        <Search />
        <SmallButton onClick={toggleTheme}>{theme === 'dark' ? 'Light' : 'Dark'} theme</SmallButton>
      </header>
      {status.reply?.is_demo && (
        <p class="banner" role="note">
          <strong>Demo data.</strong> Every name and figure is made up. For real seasons, run “npm
          run update”.
        </p>
      )}
      <main>
        {!sessions ? (
          <Card title="f1-warehouse" needs={[status, ...needs]} />
        ) : wanted === 'driver' || wanted === 'team' ? (
          <ProfilePage key={`${wanted} ${params.get('name')}`} profile={wanted} params={params} />
        ) : page ? (
          <PageBody page={page} sessions={sessions} params={params} />
        ) : (
          <h1>There is no page “{wanted}”</h1>
        )}
      </main>
      {sessions && !status.reply?.is_demo && <Credits />}
    </>
  );
}
