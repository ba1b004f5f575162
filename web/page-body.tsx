// A page with its heading and filters, or the cube's reason why it has nothing of the chosen session.
import type { JSX } from 'preact';
import { listed } from '../common/text.ts';
import { useQuery } from './api.ts';
import { Card } from './components/card.tsx';
import { FilterBar } from './components/filter-bar.tsx';
import { Why } from './components/reasons.tsx';
import { choiceOf, sessionTitle, type Choice, type Weekend } from './events.ts';
import { atEvent, isRacing, officialCube, usePageProps } from './page-filters.ts';
import { linkTo, type Page } from './pages/pages.ts';
import { usePinned } from './url-state.ts';

/** The cube that a page's figures would come from. */
function cubeOf({ needs = [] }: Page, choice: Choice): string {
  const hasResult = isRacing(choice) || choice.session === 'qualifying';
  if (needs.includes('official') && hasResult) return officialCube(choice);
  return needs[0] === 'traced' ? 'traces' : 'laps';
}

function Lack({ page, choice }: { page: Page; choice: Choice }): JSX.Element {
  const where = Number.isNaN(choice.season) ? [] : atEvent(choice);
  const answer = useQuery({ by: ['session'], where }, cubeOf(page, choice));
  const elsewhere = `The official result is on the ${isRacing(choice) ? 'Race' : 'Qualifying'} page.`;
  return (
    <Card title={page.title} note={choice.isOfficial ? elsewhere : undefined} needs={[answer]}>
      {answer.reply && <Why answer={answer.reply} />}
    </Card>
  );
}

export function PageBody({
  page,
  weekends,
  params,
}: {
  page: Page;
  weekends: Weekend[];
  params: URLSearchParams;
}): JSX.Element {
  const choice = choiceOf(params, weekends, page);
  const { season, grandPrix, session, canShow } = choice;
  usePinned(linkTo(page, choice));
  const isAboutSession = page.filters.length > 0 && !Number.isNaN(season);
  const { props, needs, absent } = usePageProps(params, choice, page.filters, weekends);
  const heading =
    page.heading ?? (isAboutSession ? `${season} ${grandPrix ?? 'season'}` : page.title);
  const kind = isAboutSession && page.filters.includes('session') ? sessionTitle(session) : null;
  const subject = page.filters.includes('session') ? [heading, kind] : [heading];
  document.title = [...subject, 'f1-warehouse'].filter(Boolean).join(' · ');
  const isWaiting =
    isAboutSession && needs.some(({ isLoading, error, reply }) => (isLoading || error) && !reply);
  return (
    <>
      <div class="headline">
        <div>
          {kind && <p class="muted">{kind}</p>}
          <h1>{heading}</h1>
        </div>
        {isAboutSession && <FilterBar {...props} page={page} />}
      </div>
      {canShow &&
        absent.length > 0 &&
        needs.every(({ isLoading, error }) => !isLoading && !error) && (
          <p class="muted warning">
            The field here does not have {listed(absent)}, so that choice is left out.
          </p>
        )}
      {!canShow ? (
        <Lack page={page} choice={choice} />
      ) : isWaiting ? (
        <Card title={page.title} needs={needs} />
      ) : (
        <page.Content key={page.name} {...props} />
      )}
    </>
  );
}
