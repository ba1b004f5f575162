import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { sessionTitle, WHOLE_SEASON, type PageProps } from '../selection.ts';
import { navigate } from '../url-state.ts';
import { Picker, Select } from './controls.tsx';

const LAP_CHOICES = [
  { value: 'clean', label: 'Clean laps' },
  { value: 'all', label: 'All laps' },
];

export function FilterBar({ selection, entrants }: PageProps): JSX.Element {
  const { season, grandPrix, session, teams, drivers, isCleanOnly, choices } = selection;
  const names = (rows: typeof entrants, name: string): string[] =>
    unique(rows.map((row) => String(row[name]))).sort();
  const ofTeams = entrants.filter(({ team }) => teams.length === 0 || teams.includes(String(team)));
  // The rest of the event is written too: "the latest race" would not keep for a shared link.
  const choose = (name: string) => (value: string | readonly string[]) =>
    navigate({
      season: String(season),
      grand_prix: grandPrix ?? WHOLE_SEASON,
      session,
      [name]: value,
    });
  return (
    <div class="controls" role="search" aria-label="Filters">
      <Select
        label="Season"
        choices={choices.seasons}
        value={String(season)}
        onChange={choose('season')}
      />
      <Select
        label="Grand Prix"
        choices={[
          { value: WHOLE_SEASON, label: 'Whole season' },
          ...choices.grandsPrix.map((value) => ({
            value,
            label: value.replace(/ Grand Prix$/, ''),
          })),
        ]}
        value={grandPrix ?? WHOLE_SEASON}
        onChange={choose('grand_prix')}
      />
      <Select
        label="Session"
        choices={choices.sessions.map((value) => ({ value, label: sessionTitle(value) }))}
        value={session}
        onChange={choose('session')}
      />
      <Picker
        label="Teams"
        choices={names(entrants, 'team')}
        value={teams}
        onChange={choose('team')}
      />
      <Picker
        label="Drivers"
        choices={names(ofTeams, 'driver')}
        value={drivers}
        onChange={choose('driver')}
      />
      <Select
        label="Laps"
        choices={LAP_CHOICES}
        value={isCleanOnly ? 'clean' : 'all'}
        onChange={choose('laps')}
      />
    </div>
  );
}
