import type { JSX } from 'preact';
import type { Strategy } from '../../../cube/strategy/answer.ts';
import { useApi, type Row } from '../../api.ts';
import { ChartCard } from '../../components/card.tsx';
import { columnsNamed, reshaped } from '../shared.tsx';
import { deltaText } from './outcome.tsx';

const SHOWN = ['plan', 'stops', 'time_delta', 'windows', 'expected_place', 'win_pct', 'podium_pct'];

interface Props {
  path: string;
  chosen: string | null;
  onChoose: (plan: string) => void;
}

export function BestPlans({ path, chosen, onChoose }: Props): JSX.Element {
  const search = useApi<Strategy>(path);
  const cells: Record<string, (row: Row) => JSX.Element | string> = {
    plan: ({ plan, is_stretched }) => (
      <>
        <button
          type="button"
          class="control small plan-choice"
          aria-pressed={plan === chosen}
          onClick={() => onChoose(String(plan))}
        >
          {plan}
        </button>
        {is_stretched && <span class="muted"> stretches a tyre</span>}
      </>
    ),
    time_delta: ({ time_delta, time_delta_low, time_delta_high }) => (
      <>
        {deltaText(Number(time_delta))}{' '}
        <span class="muted">
          ({deltaText(Number(time_delta_low))} to {deltaText(Number(time_delta_high))})
        </span>
      </>
    ),
  };
  return (
    <ChartCard
      title="Best plans"
      note={`The best that a search finds for each number of stops; press one to try it. A window has the laps on which a stop costs little more. ${search.reply?.race?.caveat ?? ''}`}
      answer={reshaped(search, ({ data, columns }) => ({
        data,
        columns: columnsNamed(columns, SHOWN).map((one) => ({ ...one, cell: cells[one.name] })),
      }))}
      shows="plan"
    />
  );
}
