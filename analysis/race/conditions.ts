import type { Conditions } from '../../schema/tables/shared-dimensions.ts';

/** One car's gamble on intermediates does not make a race wet. */
export const WET_SHARE = 0.02;
/** Nor do a few cars on slicks for the last laps make a wet race a mixed one. */
const ALL_WET_SHARE = 0.9;

export interface LapCounts {
  onSlicks: number;
  onWets: number;
  withoutRain: number;
  inRain: number;
}

/** The tyres tell best how wet the track was: a drizzle can leave it dry, and it stays wet after the rain. */
export function conditionsOf({
  onSlicks,
  onWets,
  withoutRain,
  inRain,
}: LapCounts): Conditions | null {
  if (onSlicks + onWets === 0) return withoutRain > 0 && inRain === 0 ? 'dry' : null;
  const wetShare = onWets / (onSlicks + onWets);
  return wetShare <= WET_SHARE ? 'dry' : wetShare < ALL_WET_SHARE ? 'mixed' : 'wet';
}
