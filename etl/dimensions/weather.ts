import type { RowOf } from '../../schema/table.ts';
import type { dimWeather } from '../../schema/tables/lap-dimensions.ts';
import { UNKNOWN, UNKNOWN_KEY } from '../../schema/tables/shared-dimensions.ts';

export function weatherKey(isRaining: boolean | null): number {
  return isRaining === null ? UNKNOWN_KEY : isRaining ? 2 : 1;
}

export const WEATHER_ROWS: RowOf<typeof dimWeather>[] = [
  { weather_key: weatherKey(null), name: UNKNOWN },
  { weather_key: weatherKey(false), name: 'Dry' },
  { weather_key: weatherKey(true), name: 'Rain' },
];
