// Plans drawn along the laps of a race, and the stops that can be dragged along them.
import type { ComponentChildren, CSSProperties, JSX, TargetedPointerEvent } from 'preact';
import { useRef } from 'preact/hooks';
import type { PlanCourse, StrategyRace } from '../../../cube/strategy/answer.ts';
import { NEUTRALISED } from '../../charts/lap-lines.ts';
import { compoundColour, STATUS_OF_FLAG, statusColour } from '../../colours.ts';
import { lengthOf, roomOf, stintsOf, withStopAt, type Plan } from './plan.ts';

const TICK_LAPS = 10;
const KEY_STEPS_LAPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -5,
  PageUp: 5,
  Home: -Infinity,
  End: Infinity,
};

const along = (lap: number, { laps }: StrategyRace): string => `${(100 * lap) / laps}%`;

const over = (firstLap: number, lastLap: number, race: StrategyRace): CSSProperties => ({
  left: along(firstLap - 1, race),
  width: along(lastLap - firstLap + 1, race),
});

export const lapsInWords = (first: number, last: number): string =>
  first === last ? `lap ${first}` : `laps ${first}–${last}`;

/** The laps of a race with its flags, behind the bars that are its children. */
export function Laps({
  race,
  flags,
  children,
}: {
  race: StrategyRace;
  flags: StrategyRace['flags'];
  children: ComponentChildren;
}): JSX.Element {
  const ticks = Array.from(
    { length: (race.laps - 1) / TICK_LAPS },
    (_, at) => TICK_LAPS * (at + 1),
  );
  const shades = flags.map(({ neutralisation, first_lap, last_lap }) => {
    const status = STATUS_OF_FLAG[neutralisation] ?? '';
    return {
      text: `${NEUTRALISED[status]}, ${lapsInWords(first_lap, last_lap)}`,
      span: over(first_lap, last_lap, race),
      background: statusColour(status),
    };
  });
  return (
    <>
      <div class="plan-laps">
        {shades.map(({ text, span, background }) => (
          <div class="shade" title={text} style={{ ...span, background }} />
        ))}
        {children}
        <div class="ticks muted" aria-hidden="true">
          Lap
          {ticks.map((lap) => (
            <span style={{ left: along(lap, race) }}>{lap}</span>
          ))}
        </div>
      </div>
      <p class="plan-flags muted">
        {shades.map(({ text, background }) => (
          <span>
            <span class="swatch" style={{ background }} />
            {text}
          </span>
        ))}
      </p>
    </>
  );
}

interface BarProps {
  race: StrategyRace;
  plan: Plan;
  /** The latest answer, which says which stints are stretched. */
  course?: PlanCourse;
}

export function Stints({ race, plan, course }: BarProps): JSX.Element {
  return (
    <>
      {stintsOf(plan, race.laps).map((stint, at) => {
        const tyre = race.tyres.find(({ letter }) => letter === stint.letter)?.tyre;
        const answered = course?.stints[at];
        return (
          <div
            class={answered?.is_stretched && answered.tyre === tyre ? 'stint stretched' : 'stint'}
            title={`${tyre?.toLowerCase()}, ${lapsInWords(stint.firstLap, stint.lastLap)}`}
            style={{
              ...over(stint.firstLap, stint.lastLap, race),
              backgroundColor: compoundColour(tyre),
            }}
          >
            <span>
              {stint.letter}
              <small> · {lengthOf(stint)}</small>
            </span>
          </div>
        );
      })}
    </>
  );
}

/** A press anywhere on the bar takes the nearest stop, as on a phone a lap is narrower than a finger. */
export function DraggableBar({
  onChange,
  ...bar
}: BarProps & { onChange: (plan: Plan) => void }): JSX.Element {
  const { race, plan } = bar;
  const held = useRef<{ at: number; offsetLaps: number } | null>(null);
  const move = (at: number, lap: number): void => onChange(withStopAt(plan, at, lap, race.laps));

  function lapUnder({ currentTarget, clientX }: TargetedPointerEvent<HTMLElement>): number {
    const { left, width } = currentTarget.getBoundingClientRect();
    return ((clientX - left) / width) * race.laps;
  }
  function take(event: TargetedPointerEvent<HTMLElement>): void {
    if (event.button !== 0 || plan.stops.length === 0) return;
    const offsets = plan.stops.map((lap) => lap - lapUnder(event));
    const offsetLaps = offsets.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
    const at = offsets.indexOf(offsetLaps);
    held.current = { at, offsetLaps };
    // Or the browser would select text, and take the focus from the stop.
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    event.currentTarget.querySelectorAll<HTMLElement>('.stop')[at]?.focus({ preventScroll: true });
  }
  return (
    <div
      class="plan-bar draggable"
      onPointerDown={take}
      onPointerMove={(event) =>
        held.current && move(held.current.at, lapUnder(event) + held.current.offsetLaps)
      }
      onLostPointerCapture={() => (held.current = null)}
    >
      <Stints {...bar} />
      {plan.stops.map((lap, at) => (
        <div
          class="stop"
          role="slider"
          tabIndex={0}
          aria-label={`Stop ${at + 1}`}
          aria-valuemin={roomOf(plan, at, race.laps).min}
          aria-valuemax={roomOf(plan, at, race.laps).max}
          aria-valuenow={lap}
          aria-valuetext={`Lap ${lap}`}
          style={{ left: along(lap, race) }}
          onKeyDown={(event) => {
            const stepLaps = KEY_STEPS_LAPS[event.key];
            if (!stepLaps || event.altKey || event.metaKey) return;
            event.preventDefault();
            move(at, lap + stepLaps);
          }}
        >
          {lap}
        </div>
      ))}
    </div>
  );
}
