import type { JSX } from 'preact';
import { LAST_DRS_SEASON } from '../../racing/sessions.ts';
import { lapsInWords, type PageProps } from '../selection.ts';
import { RankedCard } from './shared.tsx';

const TRAPS = {
  speed_ls: 'Longest straight',
  speed_fl: 'Finish line',
  speed_s1: 'Trap in sector 1',
  speed_s2: 'Trap in sector 2',
};

const NO_TELEMETRY =
  'These laps have no telemetry. "f1dw update" gets it, unless told --no-telemetry.';

export function SpeedPage(props: PageProps): JSX.Element {
  const note = `Mean of ${lapsInWords(props.selection)}.`;
  const fromTelemetry = {
    ...props,
    note,
    width: 'third',
    by: 'driver',
    missing: NO_TELEMETRY,
  } as const;
  return (
    <>
      {Object.entries(TRAPS).map(([family, title]) => (
        <RankedCard
          {...props}
          title={title}
          note={note}
          width="half"
          by="team"
          family={family}
          kind="speeds"
          axisName="Speed (km/h)"
          missing="These laps have no readings of this trap."
        />
      ))}
      <RankedCard
        {...fromTelemetry}
        title="Average speed"
        family="speed"
        kind="speeds"
        axisName="Speed (km/h)"
      />
      <RankedCard
        {...fromTelemetry}
        title="Braking"
        family="brake"
        kind="shares"
        axisName="Share of the lap on the brakes (%)"
      />
      <RankedCard
        {...fromTelemetry}
        title="DRS"
        family="drs"
        kind="shares"
        axisName="Share of the lap with DRS open (%)"
        missing={
          props.selection.season > LAST_DRS_SEASON
            ? `There is no DRS from ${LAST_DRS_SEASON + 1}.`
            : NO_TELEMETRY
        }
      />
    </>
  );
}
