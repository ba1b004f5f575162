// The parameters of a fitted race, as rows.
import { groupBy, isKnown } from '../../common/collections.ts';
import { median, sum } from '../../common/statistics.ts';
import type { RowOf } from '../../schema/table.ts';
import { factRaceModel, factTyreModel } from '../../schema/tables/model-facts.ts';
import type { factStint } from '../../schema/tables/pace-facts.ts';
import type { PaceModel } from '../pace/pace-model.ts';
import { passMsOf } from '../simulation/passing.ts';
import type { SeenCar } from '../simulation/seen.ts';
import { rounded, type Derived, type Drive, type Lookups } from './session.ts';

function seenCar({ driver, team, laps }: Drive, lookups: Lookups): SeenCar {
  return {
    driver,
    team: String(team),
    laps: laps.map((lap) => ({
      lapNumber: lap.lap_number_key,
      timeMs: lap.lap_time_ms,
      gapMs: lap.gap_to_leader_ms,
      position: lap.position,
      tyre: null,
      ageLaps: lap.tyre_life_laps,
      status: lap.track_status_key,
      isPitIn: lookups.isPitIn(lap),
      pitTimeMs: lap.pit_time_ms,
    })),
  };
}

export function modelRows(
  drives: readonly Drive[],
  stints: readonly RowOf<typeof factStint>[],
  model: PaceModel,
  lookups: Lookups,
): Derived {
  const { session_key, grand_prix_key, schedule_key } = drives[0]!.laps[0];
  const keys = { session_key, grand_prix_key, schedule_key };
  const race: RowOf<typeof factRaceModel> = {
    ...keys,
    fuel_effect_ms: rounded(model.fuelMs, 1) ?? 0,
    pit_loss_ms: rounded(median(stints.map(({ pit_loss_ms }) => pit_loss_ms).filter(isKnown))),
    passing_gap_ms: passMsOf(drives.map((drive) => seenCar(drive, lookups))),
    traffic_loss_ms: Math.max(0, Math.round(model.trafficMs)),
    lap_error_ms: Math.round(model.noiseMs),
  };
  const onSlicks = stints.filter(({ tyre_key }) => lookups.tyreOf(tyre_key).type === 'slick');
  const tyres = [...groupBy(onSlicks, ({ tyre_key }) => tyre_key)].map(
    ([tyre_key, own]): RowOf<typeof factTyreModel> => {
      const fitted = model.tyres.get(lookups.tyreOf(tyre_key).compound);
      return {
        ...keys,
        tyre_key,
        pirelli_compound: lookups.compoundOf(tyre_key),
        new_gap_ms: rounded(fitted?.offsetMs),
        tyre_wear_ms: rounded(fitted?.wearMs, 1),
        oldest_age_laps: Math.max(...own.map((one) => (one.start_age_laps ?? 0) + one.length_laps)),
        clean_laps: sum(own.map(({ clean_laps }) => clean_laps)),
      };
    },
  );
  return [
    [factRaceModel, [race]],
    [factTyreModel, tyres],
  ];
}
