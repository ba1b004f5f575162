import type { JSX } from 'preact';
import { FIRST_SEASON_OF_LAPS } from '../../../racing/sessions.ts';
import { statusColour } from '../../colours.ts';
import { atEvent, type PageProps } from '../../page-filters.ts';
import { canForecast, ForecastCard } from '../forecast.tsx';
import { Overtakes, Starts } from '../racecraft.tsx';
import { ShareCard } from '../shared.tsx';
import { Classification } from './classification.tsx';
import { Positions, RaceTrace } from './lap-charts.tsx';
import { OfficialPace, RacePace, WearCurves } from './pace.tsx';
import { PitLoss, Undercuts } from './stops.tsx';
import { Story, Timeline } from './story.tsx';

export function RacePage(props: PageProps): JSX.Element {
  const { selection } = props;
  return (
    <>
      <Story {...props} />
      <Classification {...props} />
      <Timeline {...props} />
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
      {selection.season >= FIRST_SEASON_OF_LAPS && (
        <>
          <Overtakes {...props} where={atEvent(selection)} width="half" />
          <Starts {...props} where={atEvent(selection)} width="half" />
        </>
      )}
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
