import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { carriedTo, sessionTitle, shortName, WHOLE_SEASON } from '../events.ts';
import type { FilterName, PageProps } from '../page-filters.ts';
import { linkTo, type Page } from '../pages/pages.ts';
import { navigate, paramsWith, type Changes } from '../url-state.ts';
import { Picker, Select } from './controls.tsx';

const LAP_CHOICES = [
  { value: 'clean', label: 'Clean laps' },
  { value: 'all', label: 'All laps' },
];

export function FilterBar({
  selection,
  entrants,
  page,
  params,
  weekends,
}: PageProps & { page: Page }): JSX.Element {
  const { season, grandPrix, session, isCleanOnly, choices } = selection;
  const leftBehind = Object.fromEntries((page.ofOneSession ?? []).map((name) => [name, null]));
  const moveTo = (changes: Changes): void =>
    navigate({
      ...leftBehind,
      ...changes,
      ...linkTo(page, carriedTo(paramsWith(changes), weekends, page)),
    });
  function chooseSeason(year: string): void {
    const asked = params.get('grand_prix');
    const isKept =
      asked === WHOLE_SEASON ||
      weekends.some((one) => String(one.season) === year && one.grand_prix === asked);
    moveTo({ season: year, grand_prix: isKept ? asked : null });
  }
  const picker = (label: string, name: 'team' | 'driver'): JSX.Element => (
    <Picker
      label={label}
      choices={unique(entrants.map((row) => String(row[name]))).sort()}
      value={params.getAll(name)}
      onChange={(names) => navigate({ [name]: names })}
    />
  );

  // What a link names is on offer even if it is not loaded.
  const sessions = unique([...choices.sessions, session]);
  const controls: Record<FilterName, JSX.Element | false> = {
    season: (
      <Select
        label="Season"
        choices={unique([...choices.seasons, String(season)])
          .sort()
          .reverse()}
        value={String(season)}
        onChange={chooseSeason}
      />
    ),
    grand_prix: (
      <Select
        label="Grand Prix"
        choices={unique([
          ...(page.grandPrix === 'one' ? [] : [WHOLE_SEASON]),
          ...choices.grandsPrix,
          grandPrix ?? WHOLE_SEASON,
        ]).map((value) => ({
          value,
          label: value === WHOLE_SEASON ? 'Whole season' : shortName(value),
        }))}
        value={grandPrix ?? WHOLE_SEASON}
        onChange={(name) => moveTo({ grand_prix: name })}
      />
    ),
    session: sessions.length > 1 && (
      <Select
        label="Session"
        choices={sessions.map((value) => ({ value, label: sessionTitle(value) }))}
        value={session}
        onChange={(kind) => navigate({ ...leftBehind, session: kind })}
      />
    ),
    team: picker('Teams', 'team'),
    driver: picker('Drivers', 'driver'),
    laps: (
      <Select
        label="Laps"
        choices={LAP_CHOICES}
        value={isCleanOnly ? 'clean' : 'all'}
        onChange={(laps) => navigate({ laps })}
      />
    ),
  };
  return (
    <div class="controls" role="search" aria-label="Filters">
      {page.filters.map((name) => controls[name])}
    </div>
  );
}
