import type { JSX } from 'preact';
import { FIRST_SEASON_OF_LAPS } from '../../../racing/sessions.ts';
import { useQuery } from '../../api.ts';
import { statusColour } from '../../colours.ts';
import { Later } from '../../components/later.tsx';
import { atEvent, type PageProps } from '../../page-filters.ts';
import { canForecast, ForecastCard } from '../forecast.tsx';
import { Missing, type Lack } from '../missing.tsx';
import { Overtakes, Starts } from '../racecraft.tsx';
import { ShareCard } from '../shared.tsx';
import { ChanceOfWinning } from './chances.tsx';
import { Classification } from './classification.tsx';
import { Positions, RaceTrace } from './lap-charts.tsx';
import { OfficialPace, RacePace, WearCurves } from './pace.tsx';
import { PitLoss, Undercuts } from './stops.tsx';
import { Story, Timeline } from './story.tsx';

const OF_ANY_LAPS = 'Race trace, pace, positions, overtakes and the start';
const OF_TIMED_LAPS = 'Tyres, pit loss, undercuts and safety cars';

/** Whether the race can be told lap by lap, and what is left out for want of laps. */
function useLacks({ selection }: PageProps): { hasLaps: boolean; lacks: Lack[] } {
  const { isTimed, session, season } = selection;
  const query = isTimed ? null : { by: ['session'], where: atEvent(selection) };
  const timed = useQuery(query);
  const official = useQuery(session === 'race' ? query : null, 'race_laps');
  if (isTimed) return { hasLaps: true, lacks: [] };
  // A sprint has no official laps, so timed ones would bring everything.
  if (session !== 'race')
    return {
      hasLaps: false,
      lacks: [{ what: `${OF_ANY_LAPS}; ${OF_TIMED_LAPS.toLowerCase()}`, answer: timed }],
    };
  const hasLaps = season >= FIRST_SEASON_OF_LAPS && official.reply?.data.length !== 0;
  return {
    hasLaps,
    lacks: [
      ...(hasLaps ? [] : [{ what: OF_ANY_LAPS, answer: official }]),
      { what: OF_TIMED_LAPS, answer: timed },
    ],
  };
}

export function RacePage(props: PageProps): JSX.Element {
  const { selection } = props;
  const { hasLaps, lacks } = useLacks(props);
  return (
    <>
      <Story {...props} />
      <Classification {...props} />
      <Timeline {...props} />
      {hasLaps && <RaceTrace {...props} />}
      <Later>
        {selection.isTimed ? (
          <>
            <ChanceOfWinning {...props} />
            <RacePace {...props} />
            <WearCurves {...props} />
            <PitLoss {...props} />
            <Undercuts {...props} />
          </>
        ) : (
          hasLaps && <OfficialPace {...props} />
        )}
        {hasLaps && (
          <>
            <Positions {...props} />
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
        {lacks.length > 0 && <Missing lacks={lacks} />}
        {selection.session === 'race' && canForecast(props) && <ForecastCard {...props} />}
      </Later>
    </>
  );
}
