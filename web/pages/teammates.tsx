import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import { listed } from '../../common/text.ts';
import type { KpiInfo } from '../../cube/kpis/kpis.ts';
import { useApi, useQuery, type Answer, type Loaded, type Row } from '../api.ts';
import { band, deltaBars } from '../charts/deltas.ts';
import { driverName } from '../charts/parts.ts';
import { barRanking } from '../charts/ranking.ts';
import { ChartCard, type Figures } from '../components/card.tsx';
import { shortDriver } from '../events.ts';
import { atEvent, inSeason, oneOf, type PageProps } from '../page-filters.ts';
import { usePinned } from '../url-state.ts';
import { NeedsGrandPrix, reshaped } from './shared.tsx';

const DELTA = 'teammate_delta_avg';
const SECTOR_DELTAS = [1, 2, 3].map((sector) => `teammate_sector${sector}_delta_avg`);

/** Who drove the other car, by `seats` of Grand Prix, team and driver. What `of` leaves open is any. */
function teammatesOf(seats: readonly Row[], of: Row): string {
  const own = seats.filter((seat) =>
    ['grand_prix', 'team', 'driver'].every((name) => seat[name] === (of[name] ?? seat[name])),
  );
  const others = seats.filter(
    ({ grand_prix, team, driver }) =>
      driver !== of.driver &&
      team !== 'Unknown' &&
      own.some((seat) => seat.grand_prix === grand_prix && seat.team === team),
  );
  return listed(unique(others.map(({ driver }) => shortDriver(driver))));
}

export function TeammatesPage({ selection, entrants, liveries, params }: PageProps): JSX.Element {
  // Release 1.1.0 had a control of its own for the driver.
  const focus = params.get('focus');
  usePinned(focus === null ? {} : { driver: focus, focus: null });
  const { grandPrix } = selection;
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
    where: [...atEvent(selection), ...compared, `${DELTA}>=0`],
    order: [DELTA],
  });
  const seats = useQuery(
    { by: ['grand_prix', 'team', 'driver'], where: inSeason(selection) },
    'drives',
  );
  const against = (of: Row): string => teammatesOf(seats.reply?.data ?? [], of);
  const candidates = [...(field.reply?.data ?? []), ...(field.reply ? entrants : [])];
  const driver =
    selection.drivers.at(-1) ??
    candidates.map((row) => String(row.driver)).find((code) => !liveries.driver(code).isFaded) ??
    '';
  const name = shortDriver(driver);
  const teammate = against({ driver, grand_prix: grandPrix }) || 'the teammate';
  const ofDriver = [...oneOf('driver', driver), ...compared];
  const laps = useQuery(
    grandPrix === null || !driver
      ? null
      : {
          measures: [DELTA, ...SECTOR_DELTAS],
          by: ['lap_number'],
          where: [...atEvent(selection), ...ofDriver],
        },
  );
  const season = useQuery(
    !driver
      ? null
      : {
          measures: [DELTA, 'lap_count'],
          by: ['grand_prix'],
          where: [...inSeason(selection), ...ofDriver],
        },
  );

  const withTeammate = (answer: Loaded<Answer>, known: Row): Loaded<Figures> =>
    reshaped(answer, ({ data, columns }) => ({
      data: data.map((row) => ({ ...row, against: against({ ...known, ...row }) })),
      columns: [...columns, { name: 'against', title: 'Against' }],
    }));
  const card = (
    answer: Loaded<Figures>,
    value: string,
    heightPx: number,
  ): Omit<Parameters<typeof ChartCard>[0], 'title'> => ({
    answer,
    needs: [kpis, field, seats],
    shows: value,
    draw: (rows, { columns }) =>
      deltaBars({
        rows,
        columns,
        value,
        driver: name,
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
        answer={withTeammate(field, { grand_prix: grandPrix })}
        needs={[kpis, seats]}
        liveryOf={(row) => liveries.team(row.team)}
        shows={DELTA}
        draw={(rows, { columns }) =>
          barRanking(
            {
              rows,
              columns,
              value: DELTA,
              axisName: 'Mean gap per lap (s)',
              nameOf: (row) =>
                `${driverName(row.driver, liveries.driver(row.driver))} · behind ${row.against}`,
              liveryOf: (row) => liveries.team(row.team),
            },
            band('xAxis', 0, targetS),
          )
        }
      />
      <p class="muted">
        {selection.drivers.length > 1
          ? `Below is ${name}, who was chosen last.`
          : 'The Drivers filter chooses whose gaps are shown below.'}
      </p>
      {grandPrix !== null && (
        <ChartCard
          title={`${name} against ${teammate}, lap by lap`}
          note={`Below the line, ${name} was quicker than ${teammate}.`}
          width="half"
          {...card(laps, DELTA, 320)}
        />
      )}
      <ChartCard
        title={`${name}, race by race`}
        note={`Mean gap to ${against({ driver }) || 'the teammate'} at each Grand Prix of ${selection.season}.`}
        width={grandPrix === null ? undefined : 'half'}
        {...card(withTeammate(season, { driver }), DELTA, 320)}
      />
      {grandPrix === null ? (
        <NeedsGrandPrix what="the gap lap by lap, and in each sector" />
      ) : (
        laps.reply?.data.length !== 0 &&
        SECTOR_DELTAS.map((value, before) => (
          <ChartCard
            title={`${name} against ${teammate}, sector ${before + 1}`}
            width="third"
            {...card(laps, value, 240)}
          />
        ))
      )}
    </>
  );
}
