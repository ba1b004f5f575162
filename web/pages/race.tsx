import type { JSX } from 'preact';
import { useQuery } from '../api.ts';
import { driverLines, neutralisedLaps } from '../charts/lap-lines.ts';
import { lapAxis, ROW_HEIGHT_PX, rowTooltip, valueAxis } from '../charts/parts.ts';
import { statusColour } from '../colours.ts';
import { ChartCard } from '../components/card.tsx';
import { atEvent, NEEDS_ONE_RACE, ofChosen, type PageProps } from '../selection.ts';
import { themeColour } from '../theme.ts';
import { ShareCard, useLapStatuses } from './shared.tsx';

export function RacePage({ selection, liveries }: PageProps): JSX.Element {
  const query = {
    by: ['driver', 'lap_number', 'position'],
    where: [...atEvent(selection), ...ofChosen(selection), 'position!=null'],
  };
  const timed = useQuery(selection.grandPrix === null ? null : query);
  // Where the timing data has no positions, the official results may.
  const isOfficial = timed.reply?.data.length === 0;
  const official = useQuery(isOfficial ? query : null, 'race_laps');
  const positions = isOfficial ? official : timed;
  const statuses = useLapStatuses(selection);
  return (
    <>
      <ChartCard
        title="Positions"
        note="At the end of each lap. Of two teammates, one is dashed; a safety car is shaded."
        answer={positions}
        needs={[statuses]}
        shows="position"
        missing={
          selection.grandPrix === null
            ? NEEDS_ONE_RACE
            : 'These laps have no positions. They come with "f1dw update", and for Grands Prix with "f1dw update history" too.'
        }
        draw={(rows, { columns }) => {
          const last = Math.max(...rows.map(({ position }) => Number(position)));
          const endLabel = {
            show: true,
            formatter: '{a}',
            color: themeColour('text'),
            fontSize: 11,
          };
          return {
            heightPx: Math.max(last, 8) * (ROW_HEIGHT_PX + 3) + 60,
            option: {
              tooltip: rowTooltip(columns),
              grid: { left: 4, right: 40, top: 14, bottom: 4 },
              xAxis: lapAxis(rows.map((row) => Number(row.lap_number))),
              yAxis: {
                ...valueAxis('Position', {}, true),
                inverse: true,
                min: 1,
                max: last,
                interval: 1,
              },
              series: [
                ...driverLines(rows, 'position', liveries).map((line) => ({
                  ...line,
                  symbolSize: 3,
                  endLabel,
                })),
                { type: 'line', markArea: neutralisedLaps(statuses.reply?.data ?? []) },
              ],
            },
          };
        }}
      />
      <ShareCard
        selection={selection}
        title="Laps per track status"
        by="track_status"
        colourOf={statusColour}
      />
    </>
  );
}
