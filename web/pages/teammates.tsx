import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import type { KpiInfo } from '../../cube/kpis/kpis.ts';
import { useApi, useQuery, type Answer, type Loaded } from '../api.ts';
import { band, deltaBars } from '../charts/deltas.ts';
import { barRanking } from '../charts/ranking.ts';
import { ChartCard } from '../components/card.tsx';
import { Select } from '../components/controls.tsx';
import { atEvent, inSeason, oneOf, type PageProps } from '../page-filters.ts';
import { navigate } from '../url-state.ts';

const DELTA = 'teammate_delta_avg';
const SECTOR_DELTAS = [1, 2, 3].map((sector) => `teammate_sector${sector}_delta_avg`);

export function TeammatesPage({ selection, entrants, liveries, params }: PageProps): JSX.Element {
  const kpis = useApi<{ data: KpiInfo[] }>('kpis');
  const targetS =
    kpis.reply?.data.find(({ name }) => name === 'teammate-gap')?.targets[0]?.value ?? 0;
  const compared = [
    selection.isCleanOnly ? 'is_clean_for_both=true' : { member: DELTA, op: 'counted' as const },
  ];
  const basis = selection.isCleanOnly ? 'laps clean for both' : 'all laps timed for both';

  const field = useQuery({
    measures: [DELTA, ...SECTOR_DELTAS, 'lap_count'],
    by: ['team', 'driver'],
    where: [
      ...atEvent(selection),
      ...oneOf('team', ...selection.teams),
      ...compared,
      `${DELTA}>=0`,
    ],
    order: [DELTA],
  });
  const ofTeams = entrants.filter(
    ({ team }) => selection.teams.length === 0 || selection.teams.includes(String(team)),
  );
  const drivers = unique(ofTeams.map((row) => String(row.driver))).sort();
  const wanted = [
    params.get('focus'),
    ...selection.drivers,
    ...(field.reply?.data.map((row) => String(row.driver)) ?? []),
    ...drivers,
  ];
  const driver = wanted.find((code) => code !== null && drivers.includes(code)) ?? '';
  const ofDriver = [...oneOf('driver', driver), ...compared];
  const laps = useQuery(
    selection.grandPrix === null
      ? null
      : {
          measures: [DELTA, ...SECTOR_DELTAS],
          by: ['lap_number'],
          where: [...atEvent(selection), ...ofDriver],
        },
  );
  const season = useQuery({
    measures: [DELTA, 'lap_count'],
    by: ['grand_prix'],
    where: [...inSeason(selection), ...ofDriver],
  });

  const card = (
    answer: Loaded<Answer>,
    value: string,
    heightPx: number,
  ): Omit<Parameters<typeof ChartCard>[0], 'title'> => ({
    answer,
    needs: [kpis, field],
    shows: value,
    draw: (rows, { columns }) =>
      deltaBars({
        rows,
        columns,
        value,
        driver,
        targetS,
        heightPx,
        colour: liveries.driver(driver).colour,
      }),
  });
  return (
    <>
      <ChartCard
        title="Gap between teammates"
        note={`How far the slower driver was behind, over ${basis}. The band is the target of ${targetS} s.`}
        answer={field}
        needs={[kpis]}
        shows={DELTA}
        draw={(rows, { columns }) =>
          barRanking(
            {
              rows,
              columns,
              value: DELTA,
              axisName: 'Mean gap per lap (s)',
              nameOf: (row) => `${row.driver} · ${row.team}`,
              liveryOf: (row) => liveries.team(row.team),
            },
            band('xAxis', 0, targetS),
          )
        }
      />
      <div class="controls">
        <Select
          label="Against the teammate"
          choices={drivers}
          value={driver}
          onChange={(focus) => navigate({ focus })}
        />
      </div>
      <ChartCard
        title={`${driver}, lap by lap`}
        note={`Below the line, ${driver} was quicker than the teammate.`}
        width="half"
        {...card(laps, DELTA, 320)}
      />
      <ChartCard
        title={`${driver}, race by race`}
        note={`Mean gap at each Grand Prix of ${selection.season}.`}
        width="half"
        {...card(season, DELTA, 320)}
      />
      {SECTOR_DELTAS.map((value, before) => (
        <ChartCard
          title={`${driver}, sector ${before + 1}`}
          width="third"
          {...card(laps, value, 240)}
        />
      ))}
    </>
  );
}
