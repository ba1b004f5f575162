import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Forecast } from '../../../cube/forecast/forecast.ts';
import type { Board } from '../../../racing/live.ts';
import { useApi, type Loaded, type Row } from '../../api.ts';
import { Card, ChartCard, Notice } from '../../components/card.tsx';
import type { Column } from '../../components/table.tsx';
import { shortDriver } from '../../events.ts';
import { sessionParams, type PageProps } from '../../page-filters.ts';
import { steady } from '../../use-latest.ts';
import { columnsNamed, reshaped } from '../shared.tsx';

const TITLE = 'Chances';
const SHOWN = ['position', 'driver', 'win_pct', 'podium_pct', 'expected_place'];

const windowOf = ({ pit_window_from: from, pit_window_to: to }: Row): string | undefined =>
  from === null ? undefined : from === to ? `Lap ${from}` : `Laps ${from}–${to}`;

const rejoinOf = ({ rejoin_place: place, rejoin_behind: behind }: Row): string | undefined =>
  place === null ? undefined : `P${place}${behind ? `, behind ${shortDriver(behind)}` : ''}`;

const STOP_COLUMNS: Column[] = [
  { name: 'pit_window_from', title: 'Pit window', cell: windowOf },
  { name: 'rejoin_place', title: 'If it stopped now', cell: rejoinOf },
];

/**
 * Each car that crosses the line brings a load, after which every open request is repeated. So this
 * one is closed once it has its lap, and the next is opened only then.
 */
function useForecast(query: URLSearchParams, lap: number): Loaded<Forecast> {
  const [kept, setKept] = useState<{ lap: number; reply?: Forecast }>({ lap: 0 });
  const [asked, setAsked] = useState(lap);
  const answer = useApi<Forecast>(kept.lap === asked ? null : `forecast?${query}&lap=${asked}`);
  if (!answer.isLoading && answer.reply?.lap === asked)
    setKept({ lap: asked, reply: answer.reply });
  if (!answer.isLoading && asked !== lap) setAsked(lap);
  // The screen is a moment ahead of the warehouse, which then answers for the lap before.
  const isNews = answer.reply && answer.reply.lap !== kept.lap;
  return steady({ ...answer, reply: isNews ? answer.reply : kept.reply });
}

function FromLap({
  selection,
  liveries,
  lap,
  laps,
}: PageProps & { lap: number; laps: number | null }): JSX.Element {
  const answer = useForecast(sessionParams(selection, laps ? { laps: String(laps) } : {}), lap);
  const { reply } = answer;
  return (
    <ChartCard
      title={TITLE}
      note={
        reply?.data.length
          ? `From what was known at the end of lap ${reply.lap}. ${reply.caveat} A car without a pit window is not expected to stop again.`
          : undefined
      }
      warnings={reply?.warnings}
      answer={reshaped(answer, ({ data, columns }) => ({
        data,
        columns: [...columnsNamed(columns, SHOWN), ...STOP_COLUMNS],
      }))}
      shows="driver"
      liveryOf={(row) => liveries.driver(row.driver)}
    />
  );
}

/** It asks from the screen's lap, since in a replay the warehouse may have the whole race. */
export function Chances({ board, ...props }: PageProps & { board: Board }): JSX.Element {
  const lapsDone = Math.max(0, ...board.cars.map(({ laps }) => laps ?? 0));
  const isOver =
    ['finished', 'over'].includes(board.status ?? '') || lapsDone >= (board.total_laps ?? Infinity);
  if (!isOver && lapsDone > 0)
    return (
      <FromLap
        key={String(sessionParams(props.selection))}
        {...props}
        lap={lapsDone}
        laps={board.total_laps}
      />
    );
  return (
    <Card title={TITLE}>
      <Notice>{isOver ? 'The race is over.' : 'The chances come after the first lap.'}</Notice>
    </Card>
  );
}
