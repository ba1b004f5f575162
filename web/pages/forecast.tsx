import type { JSX } from 'preact';
import type { Forecast } from '../../cube/forecast/forecast.ts';
import { FEWEST_RACES_FOR_FORECAST } from '../../racing/sessions.ts';
import { useApi } from '../api.ts';
import { ChartCard } from '../components/card.tsx';
import type { PageProps } from '../page-filters.ts';
import { columnsNamed, reshaped } from './shared.tsx';

const SHOWN = [
  'driver_name',
  'grid',
  'win_pct',
  'podium_pct',
  'top_ten_pct',
  'expected_place',
  'team',
];

/** Whether the weekend's qualifying is loaded, and some results from before it. */
export function canForecast({ weekends, selection: { season, grandPrix } }: PageProps): boolean {
  const at = weekends.findIndex((one) => one.season === season && one.grand_prix === grandPrix);
  const { timed = [], official = [] } = weekends[at] ?? {};
  const earlier = weekends.slice(0, at).filter((one) => one.official.includes('race'));
  return (
    [...timed, ...official].includes('qualifying') && earlier.length >= FEWEST_RACES_FOR_FORECAST
  );
}

export function ForecastCard(props: PageProps): JSX.Element {
  const { season, grandPrix } = props.selection;
  const query = new URLSearchParams({ season: String(season), grand_prix: grandPrix ?? '' });
  const answer = useApi<Forecast>(`forecast?${query}`);
  return (
    <ChartCard
      title="Forecast"
      note={
        answer.reply &&
        `The chances as they stood before the race, from the ${answer.reply.grid === 'official' ? 'official grid' : 'order of qualifying'}. ${answer.reply.caveat}`
      }
      warnings={answer.reply?.warnings}
      answer={reshaped(answer, ({ data, columns }) => ({
        data: data.map((row) => ({ ...row, driver_name: row.driver_name ?? row.driver ?? null })),
        columns: columnsNamed(columns, SHOWN).map((column) =>
          column.name === 'driver_name' ? { ...column, title: 'Driver' } : column,
        ),
      }))}
      shows="driver"
      liveryOf={(row) => props.liveries.driver(row.driver)}
    />
  );
}
