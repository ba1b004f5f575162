import type { JSX } from 'preact';
import type { Status } from '../cube/status.ts';
import { useApi } from './api.ts';
import { Card } from './components/card.tsx';
import { SmallButton } from './components/controls.tsx';
import { Credits } from './components/credits.tsx';
import { Navigation } from './components/navigation.tsx';
import { Search } from './components/search.tsx';
import { TokenForm } from './components/token-form.tsx';
import { useWeekends, type Weekend } from './events.ts';
import { PageBody } from './page-body.tsx';
import { isFollowing, Poller, useLive } from './pages/live/use-live.ts';
import { firstPage, PAGES } from './pages/pages.ts';
import { ProfilePage } from './pages/profile/profile.tsx';
import { useTheme } from './theme.ts';
import { useParams, usePinned } from './url-state.ts';

interface Props {
  params: URLSearchParams;
  weekends: Weekend[];
}

/** Chooses the page for a link that names none. */
function Opening({ params, weekends }: Props): JSX.Element {
  const { live, error } = useLive();
  usePinned(live || error ? { page: firstPage(params, weekends, isFollowing(live)) } : {});
  return <Card title="f1-warehouse" needs={[{ isLoading: true }]} />;
}

function Main({ params, weekends }: Props): JSX.Element {
  const name = params.get('page');
  if (name === null) return <Opening params={params} weekends={weekends} />;
  if (name === 'driver' || name === 'team')
    return <ProfilePage key={`${name} ${params.get('name')}`} profile={name} params={params} />;
  const page = PAGES.find((one) => one.name === name);
  if (!page) return <h1>There is no page “{name}”</h1>;
  return <PageBody page={page} weekends={weekends} params={params} />;
}

export function App(): JSX.Element {
  const params = useParams();
  const [theme, toggleTheme] = useTheme();
  const status = useApi<Status>('status');
  const calendar = useWeekends();
  if (status.error?.status === 401) return <TokenForm />;
  const weekends = calendar.reply?.weekends;
  return (
    <>
      <a class="skip" href="#main">
        Skip to the page
      </a>
      <header class="top">
        <span class="brand">
          <img src="icon.svg" alt="" width="24" height="24" /> f1-warehouse
        </span>
        <Navigation params={params} weekends={weekends ?? []} />
        <Search />
        <SmallButton onClick={toggleTheme}>{theme === 'dark' ? 'Light' : 'Dark'} theme</SmallButton>
      </header>
      {status.reply?.is_demo && (
        <p class="banner" role="note">
          <strong>Demo data.</strong> Every name and figure is made up. For real seasons, run “
          {status.reply.update_command}”.
        </p>
      )}
      <main id="main" tabIndex={-1}>
        {weekends ? (
          <Main params={params} weekends={weekends} />
        ) : (
          <Card title="f1-warehouse" needs={[calendar]} />
        )}
      </main>
      {status.reply && !status.reply.is_demo && <Credits />}
      <Poller isOnLivePage={params.get('page') === 'live'} />
    </>
  );
}
