import type { JSX } from 'preact';
import { isRace } from '../../../racing/sessions.ts';
import { inSeason, type PageProps } from '../../page-filters.ts';
import { Crews, Overtakes, Starts } from '../racecraft.tsx';
import { Champions } from './champions.tsx';
import { useChampionship } from './championship.ts';
import { TeamsByCorner } from './corner-classes.tsx';
import { Duels } from './duels.tsx';
import { PointsRace, Standings } from './standings.tsx';
import { TeamPace } from './team-pace.tsx';
import { TitleRaces } from './title-race.tsx';

export function SeasonPage(props: PageProps): JSX.Element {
  const { selection, weekends } = props;
  const calendar = weekends.filter(({ season }) => season === selection.season);
  const drivers = useChampionship('driver', props);
  const constructors = useChampionship('team', props);
  const held = [drivers, constructors].filter(({ rows }) => rows.length > 0);
  const inRaces = inSeason({ ...selection, session: 'race' });
  return (
    <>
      <Champions championships={[drivers, constructors]} calendar={calendar} />
      {/* Without any table, the first card has said why. */}
      {held.length > 0 &&
        [drivers, constructors].map((one) => <Standings {...props} championship={one} />)}
      {held.map((one) => (
        <PointsRace
          {...props}
          key={one.of}
          championship={one}
          width={held.length > 1 ? 'half' : undefined}
        />
      ))}
      {calendar.some(({ official }) => official.some(isRace)) && (
        <TitleRaces {...props} drivers={drivers} constructors={constructors} />
      )}
      <TeamPace {...props} calendar={calendar} session="qualifying" />
      <TeamPace {...props} calendar={calendar} session="race" />
      <Duels {...props} />
      <Crews {...props} where={inRaces} width="third" />
      <Starts {...props} where={inRaces} width="third" />
      <Overtakes {...props} where={inRaces} width="third" />
      <TeamsByCorner {...props} calendar={calendar} />
    </>
  );
}
