import type { JSX } from 'preact';
import { useQuery } from '../api.ts';
import { atEvent, lapsInWords, type PageProps } from '../page-filters.ts';
import { RankedCard } from './shared.tsx';

const TRAPS = {
  speed_ls: 'Longest straight',
  speed_fl: 'Finish line',
  speed_s1: 'Trap in sector 1',
  speed_s2: 'Trap in sector 2',
};

export function SpeedPage(props: PageProps): JSX.Element {
  const note = `Mean of ${lapsInWords(props.selection)}.`;
  const finishLine = useQuery({ by: ['source'], where: atEvent(props.selection) });
  // OpenF1 has no trap at the finish line, and an empty chart would look like a fault.
  const lacksFinishLine = finishLine.reply?.data.every(({ source }) => source === 'openf1');
  const traps = Object.entries(TRAPS).filter(
    ([family]) => family !== 'speed_fl' || !lacksFinishLine,
  );
  const fromTelemetry = {
    ...props,
    note,
    width: 'third',
    by: 'driver',
  } as const;
  return (
    <>
      {traps.map(([family, title]) => (
        <RankedCard
          key={family}
          {...props}
          title={title}
          note={note}
          width={lacksFinishLine ? 'third' : 'half'}
          by="team"
          family={family}
          kind="speeds"
          axisName="Speed (km/h)"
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
      />
    </>
  );
}
