import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { choiceOf, sessionTitle, shortName, WHOLE_SEASON } from '../events.ts';
import type { Page } from '../pages/pages.ts';
import type { FilterName, PageProps } from '../page-filters.ts';
import { hrefWith, navigate } from '../url-state.ts';
import { Picker, Select } from './controls.tsx';

const LAP_CHOICES = [
  { value: 'clean', label: 'Clean laps' },
  { value: 'all', label: 'All laps' },
];

export function FilterBar({
  selection,
  entrants,
  page,
  sessions,
}: PageProps & { page: Page }): JSX.Element {
  const { season, grandPrix, session, teams, drivers, isCleanOnly, choices, missing } = selection;
  const names = (rows: typeof entrants, name: string): string[] =>
    unique(rows.map((row) => String(row[name]))).sort();
  const ofTeams = entrants.filter(({ team }) => teams.length === 0 || teams.includes(String(team)));

  // The season and Grand Prix are written into the URL too: the default, the latest race, changes
  // with each load, and another season may lack this Grand Prix.
  const choose = (name: FilterName) => (value: string | readonly string[]) => {
    const kept = {
      season: String(season),
      ...(grandPrix !== null && { grand_prix: grandPrix }),
      [name]: value,
    };
    const asked = new URLSearchParams(hrefWith(kept));
    const next = choiceOf(asked, sessions, page);
    const isInSeason = next.choices.grandsPrix.includes(asked.get('grand_prix') ?? '');
    const event =
      page.grandPrix === 'none'
        ? { grand_prix: isInSeason ? asked.get('grand_prix') : null, session: null }
        : {
            grand_prix: next.grandPrix ?? WHOLE_SEASON,
            session: next.choices.sessions.length > 0 ? next.session : null,
          };
    navigate({ page: page.name, ...kept, ...event });
  };
  // If the link names something that is not loaded, select nothing, so that any choice is a change.
  const select = (
    label: string,
    name: FilterName,
    value: string,
    options: Parameters<typeof Select>[0]['choices'],
  ): JSX.Element => (
    <Select label={label} choices={options} value={missing ? '' : value} onChange={choose(name)} />
  );
  const controls: Record<FilterName, JSX.Element | false> = {
    season: select('Season', 'season', String(season), choices.seasons.toReversed()),
    grand_prix: select('Grand Prix', 'grand_prix', grandPrix ?? WHOLE_SEASON, [
      ...(page.grandPrix === 'one' ? [] : [{ value: WHOLE_SEASON, label: 'Whole season' }]),
      ...choices.grandsPrix.map((value) => ({ value, label: shortName(value) })),
    ]),
    session:
      (choices.sessions.length > 1 || missing !== null) &&
      select(
        'Session',
        'session',
        session,
        choices.sessions.map((value) => ({ value, label: sessionTitle(value) })),
      ),
    team: (
      <Picker
        label="Teams"
        choices={names(entrants, 'team')}
        value={teams}
        onChange={choose('team')}
      />
    ),
    driver: (
      <Picker
        label="Drivers"
        choices={names(ofTeams, 'driver')}
        value={drivers}
        onChange={choose('driver')}
      />
    ),
    laps: (
      <Select
        label="Laps"
        choices={LAP_CHOICES}
        value={isCleanOnly ? 'clean' : 'all'}
        onChange={choose('laps')}
      />
    ),
  };
  return (
    <div class="controls" role="search" aria-label="Filters">
      {page.filters.map((name) => controls[name])}
    </div>
  );
}
