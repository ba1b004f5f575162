import type { JSX } from 'preact';
import { groupBy, indexBy } from '../../../common/collections.ts';
import type { WinChances } from '../../../cube/forecast/in-race.ts';
import { useApi, type Row, type Value } from '../../api.ts';
import { driverLines, neutralisedLaps } from '../../charts/lap-lines.ts';
import { lineEnds } from '../../charts/line-ends.ts';
import { driverName, lapAxis, legend, rowTooltip, valueAxis } from '../../charts/parts.ts';
import type { Liveries } from '../../colours.ts';
import { ChartCard } from '../../components/card.tsx';
import { isNarrowed, sessionParams, type PageProps } from '../../page-filters.ts';
import { useLapStatuses } from '../shared.tsx';

const HEIGHT_PX = 340;
const AXES_PX = 80;
const AXIS = { min: 0, max: 100 };
/** A driver whose chance never came to this is not named. */
const REAL_CHANCE_PCT = 10;

const contendersIn = (rows: readonly Row[]): (Value | undefined)[] =>
  [...groupBy(rows, ({ driver }) => driver)]
    .filter(([, laps]) => laps.some(({ win_pct }) => Number(win_pct) >= REAL_CHANCE_PCT))
    .map(([driver]) => driver);

export function ChanceOfWinning({ selection, liveries }: PageProps): JSX.Element {
  const answer = useApi<WinChances>(`forecast/laps?${sessionParams(selection)}`);
  const statuses = useLapStatuses(selection);
  return (
    <ChartCard
      title="Chance of winning"
      note={`From what was known at the end of each lap. Drivers who reached ${REAL_CHANCE_PCT}% are named, and a safety car is shaded. ${answer.reply?.caveat ?? ''}`}
      answer={answer}
      needs={[statuses]}
      warnings={answer.reply?.warnings}
      shows="win_pct"
      liveryOf={(row) => liveries.driver(row.driver)}
      draw={(rows, { columns }) => {
        const contenders = contendersIn(rows);
        const shown: Liveries = isNarrowed(selection)
          ? liveries
          : {
              ...liveries,
              driver: (code) => ({ ...liveries.driver(code), isFaded: !contenders.includes(code) }),
            };
        const named = [...indexBy(rows, ({ driver }) => driver)].filter(
          ([driver]) => contenders.includes(driver) || !shown.driver(driver).isFaded,
        );
        // The other lines all end at nought, where a name would not tell which is whose.
        const ends = named
          .filter(([, last]) => Number(last.win_pct) >= REAL_CHANCE_PCT)
          .map(([driver, last]) => ({
            ...shown.driver(driver),
            name: driverName(driver, shown.driver(driver)),
            x: Number(last.lap_number),
            y: Number(last.win_pct),
          }));
        // The axis has the whole race, also where rain ends the lines early.
        const laps = [...rows, ...(statuses.reply?.data ?? [])].map((row) =>
          Number(row.lap_number),
        );
        return {
          heightPx: HEIGHT_PX,
          option: {
            tooltip: rowTooltip(columns),
            legend: legend(named.map(([driver]) => String(driver))),
            grid: { left: 4, right: 60, top: 32, bottom: 4 },
            xAxis: lapAxis(laps),
            yAxis: { ...valueAxis('Chance of winning (%)', {}, true), ...AXIS, interval: 25 },
            series: [
              ...driverLines(rows, 'win_pct', shown).map((line) => ({ ...line, symbolSize: 2 })),
              lineEnds(ends, { ...AXIS, heightPx: HEIGHT_PX - AXES_PX }),
              { type: 'line', markArea: neutralisedLaps(statuses.reply?.data ?? []) },
            ],
          },
        };
      }}
    />
  );
}
