// What a plan would have brought, beside the plan that was run.
import type { JSX } from 'preact';
import { formatValue } from '../../../common/format.ts';
import type { PlanRow, Strategy, StrategyRace } from '../../../cube/strategy/answer.ts';
import type { Loaded } from '../../api.ts';
import { Awaiting } from '../../components/card.tsx';
import { inWords, Warnings } from '../../components/reasons.tsx';
import { shortDriver } from '../../events.ts';
import { steady } from '../../use-latest.ts';

/** The simulator is not good to more than a tenth. */
export function deltaText(seconds: number): string {
  const tenths = Math.abs(seconds).toFixed(1);
  return `${tenths === '0.0' ? '' : seconds < 0 ? '−' : '+'}${tenths}`;
}

const percent = (value: number): string => `${formatValue(value, { unit: '%' })}%`;

function figuresOf(row: PlanRow, { as_run: asRun }: StrategyRace): string[][] {
  const isAsRun = row.plan === asRun.plan;
  const beside = (text: string): string => (isAsRun ? '' : `As run: ${text}.`);
  const { best_place: best, worst_place: worst, time_delta: deltaS } = row;
  const verdict = deltaText(deltaS) === '0.0' ? '' : deltaS < 0 ? ' quicker' : ' slower';
  return [
    [
      'Against the plan that was run',
      `${Math.abs(deltaS).toFixed(1)} s${verdict}`,
      isAsRun
        ? 'This is that plan.'
        : `Eight runs in ten: ${deltaText(row.time_delta_low)} to ${deltaText(row.time_delta_high)} s.`,
    ],
    [
      'Expected place',
      row.expected_place.toFixed(1),
      [
        `Eight runs in ten: P${best}${best === worst ? '' : ` to P${worst}`}.`,
        beside(asRun.expected_place.toFixed(1)),
        asRun.place === null ? '' : `The real result was P${asRun.place}.`,
      ].join(' '),
    ],
    ['Win', percent(row.win_pct), beside(percent(asRun.win_pct))],
    ['Podium', percent(row.podium_pct), beside(percent(asRun.podium_pct))],
  ];
}

function Figures({ data: [row], race, warnings }: Strategy): JSX.Element | null {
  const course = race?.courses[0];
  if (!row || !race || !course) return null;
  return (
    <>
      <dl class="plan-figures" aria-live="polite">
        {figuresOf(row, race).map(([title, figure, detail]) => (
          <div>
            <dt class="muted">{title}</dt>
            <dd>
              <strong>{figure}</strong> <span class="muted">{detail}</span>
            </dd>
          </div>
        ))}
      </dl>
      <ul class="rejoins">
        {course.rejoins.map(({ lap_number, place, behind }) => (
          <li>
            After lap {lap_number} it rejoins <strong>P{place}</strong>
            {behind !== null && `, behind ${shortDriver(behind)}`}.
          </li>
        ))}
      </ul>
      <Warnings texts={warnings.map((one) => inWords(one))} />
      <p class="muted">{race.caveat}</p>
    </>
  );
}

/** A plan that is refused is no failure: the answer is then the rule that it breaks. */
export function Outcome({ answer }: { answer: Loaded<Strategy> }): JSX.Element {
  const { reply, error, isLoading } = answer;
  return (
    <div class="outcome" aria-busy={isLoading}>
      {error?.status === 400 ? (
        <p class="warning refusal" role="alert">
          {inWords(error.message)}
        </p>
      ) : (
        <Awaiting needs={[steady(answer)]}>{reply && <Figures {...reply} />}</Awaiting>
      )}
    </div>
  );
}
