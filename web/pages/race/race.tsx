import type { JSX } from 'preact';
import { statusColour } from '../../colours.ts';
import type { PageProps } from '../../page-filters.ts';
import { canForecast, ForecastCard } from '../forecast.tsx';
import { ShareCard } from '../shared.tsx';
import { Classification } from './classification.tsx';
import { Positions, RaceTrace } from './lap-charts.tsx';
import { OfficialPace, RacePace, WearCurves } from './pace.tsx';
import { PitLoss, Undercuts } from './stops.tsx';

export function RacePage(props: PageProps): JSX.Element {
  const { selection } = props;
  return (
    <>
      <Classification {...props} />
      <RaceTrace {...props} />
      {selection.isTimed ? (
        <>
          <RacePace {...props} />
          <WearCurves {...props} />
          <PitLoss {...props} />
          <Undercuts {...props} />
        </>
      ) : (
        <OfficialPace {...props} />
      )}
      <Positions {...props} />
      {selection.isTimed && (
        <ShareCard
          selection={selection}
          title="Laps per track status"
          by="track_status"
          colourOf={statusColour}
        />
      )}
      {selection.session === 'race' && canForecast(props) && <ForecastCard {...props} />}
    </>
  );
}
