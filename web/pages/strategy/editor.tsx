import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { PlanCourse, StrategyRace } from '../../../cube/strategy/answer.ts';
import { Select, SmallButton } from '../../components/controls.tsx';
import { DraggableBar, Laps, lapsInWords, Stints } from './bars.tsx';
import {
  planIn,
  planText,
  stintsOf,
  withAnotherStop,
  withoutStop,
  withTyre,
  type Plan,
} from './plan.ts';

interface Props {
  race: StrategyRace;
  hasFlags: boolean;
  /** Null for the plan that was run. */
  text: string | null;
  course?: PlanCourse;
  onChange: (text: string) => void;
}

const tyreName = (tyre: string): string => tyre.charAt(0) + tyre.slice(1).toLowerCase();

export function Editor({ race, hasFlags, text, course, onChange }: Props): JSX.Element | null {
  const controls = useRef<HTMLDivElement>(null);
  const letters = race.tyres.map(({ letter }) => letter);
  const read = (written?: string | null): Plan | null => planIn(written ?? '', letters, race.laps);
  const asRun = read(race.as_run.plan);
  if (!asRun) return null;
  // A link may spell a plan in a way that only the server reads, or in none.
  const plan = read(text) ?? (text === null ? null : read(course?.plan)) ?? asRun;

  function change(next: Plan): void {
    if (planText(next) !== planText(plan)) onChange(planText(next));
  }
  function removeStop(at: number): void {
    // The button that was pressed may go with its stop.
    controls.current?.querySelectorAll('select')[at]?.focus();
    change(withoutStop(plan, at));
  }
  return (
    <>
      <Laps race={race} flags={hasFlags ? race.flags : []}>
        <h3>
          As run <span class="muted">{race.as_run.plan}</span>
        </h3>
        <div class="plan-bar">
          <Stints race={race} plan={asRun} />
        </div>
        <h3>
          Your plan <span class="muted">{planText(plan)}</span>
        </h3>
        <DraggableBar race={race} plan={plan} course={course} onChange={change} />
      </Laps>
      <div class="controls plan-controls" ref={controls}>
        {stintsOf(plan, race.laps).map(({ letter, firstLap, lastLap }, at) => (
          <div class="controls" role="group" aria-label={lapsInWords(firstLap, lastLap)}>
            <Select
              label={`Stint ${at + 1}`}
              choices={race.tyres.map((one) => ({ value: one.letter, label: tyreName(one.tyre) }))}
              value={letter}
              onChange={(chosen) => change(withTyre(plan, at, chosen))}
            />
            {at < plan.stops.length && (
              <SmallButton onClick={() => removeStop(at)}>Remove stop {at + 1}</SmallButton>
            )}
          </div>
        ))}
        <SmallButton onClick={() => change(withAnotherStop(plan, race.laps))}>
          Add a stop
        </SmallButton>
      </div>
    </>
  );
}
