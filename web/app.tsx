import type { JSX } from 'preact';
import type { Status } from '../cube/status.ts';
import { useApi, useQuery, type Row } from './api.ts';
import { liveriesOf } from './colours.ts';
import { Card, Notice } from './components/card.tsx';
import { SmallButton } from './components/controls.tsx';
import { FilterBar } from './components/filter-bar.tsx';
import { TokenForm } from './components/token-form.tsx';
import { PAGES, type Page } from './pages/pages.ts';
import { atEvent, selectionOf, sessionTitle } from './selection.ts';
import { useTheme } from './theme.ts';
import { hrefWith, navigate, useParams } from './url-state.ts';

function PageLink({ page, isCurrent }: { page: Page; isCurrent: boolean }): JSX.Element {
  function follow(event: MouseEvent): void {
    // With a key held, the user wants a new tab.
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    navigate({ page: page.name });
  }
  return (
    <a
      href={hrefWith({ page: page.name })}
      aria-current={isCurrent ? 'page' : undefined}
      onClick={follow}
    >
      {page.title}
    </a>
  );
}

function PageBody({
  page,
  events,
  params,
}: {
  page: Page;
  events: Row[];
  params: URLSearchParams;
}): JSX.Element {
  const selection = selectionOf(params, events);
  const hasLaps = events.length > 0;
  const field = useQuery(
    hasLaps
      ? {
          by: ['team', 'team_colour', 'driver'],
          where: atEvent(selection),
          order: ['team', 'driver'],
        }
      : null,
  );
  const entrants = field.reply?.data ?? [];
  const props = { selection, entrants, liveries: liveriesOf(entrants), params };
  const heading =
    page.heading ??
    (hasLaps ? `${selection.season} ${selection.grandPrix ?? 'season'}` : page.title);
  document.title = `${page.title} · ${heading} · f1-warehouse`;
  return (
    <>
      <div class="headline">
        <div>
          {!page.heading && hasLaps && <p class="muted">{sessionTitle(selection.session)}</p>}
          <h1>{heading}</h1>
        </div>
        {hasLaps && page.beyondLaps !== 'unfiltered' && <FilterBar {...props} />}
      </div>
      {!hasLaps && !page.beyondLaps ? (
        <Notice>No timed laps are loaded. Run "f1dw update".</Notice>
      ) : field.reply || !hasLaps ? (
        <page.Content {...props} />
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
  const events = useQuery(
    status.reply ? { by: ['season', 'grand_prix', 'date', 'session'] } : null,
  );
  if (status.error?.status === 401) return <TokenForm />;

  const wanted = params.get('page') ?? (events.reply?.data.length === 0 ? 'history' : 'pace');
  const page = PAGES.find(({ name }) => name === wanted) ?? PAGES[0];
  return (
    <>
      <header class="top">
        <span class="brand">
          <img src="icon.svg" alt="" width="24" height="24" /> f1-warehouse
        </span>
        <nav aria-label="Pages">
          {PAGES.map((other) => (
            <PageLink page={other} isCurrent={other === page} />
          ))}
        </nav>
        <SmallButton onClick={toggleTheme}>{theme === 'dark' ? 'Light' : 'Dark'} theme</SmallButton>
      </header>
      {status.reply?.is_demo && (
        <p class="banner" role="note">
          <strong>Demo data.</strong> Every name and figure is made up. For real seasons, run “npm
          run update”.
        </p>
      )}
      <main>
        {events.reply ? (
          <PageBody page={page} events={events.reply.data} params={params} />
        ) : (
          <Card title={page.title} needs={[status, events]} />
        )}
      </main>
    </>
  );
}
