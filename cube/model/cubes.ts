import { corners } from './corners.ts';
import { drives } from './drives.ts';
import { laps } from './laps.ts';
import type { Cube } from './model.ts';
import { raceModels, tyreModels } from './models.ts';
import { neutralisations, neutralisedCars } from './neutralisations.ts';
import { overtakes } from './overtakes.ts';
import { pitStops } from './pit-stops.ts';
import { qualifying } from './qualifying.ts';
import { messages, penalties } from './race-control.ts';
import { raceLaps } from './race-laps.ts';
import { results } from './results.ts';
import { standings } from './standings.ts';
import { stints } from './stints.ts';
import { traces } from './traces.ts';

export const CUBES: Record<string, Cube> = Object.fromEntries(
  [
    laps,
    results,
    raceLaps,
    pitStops,
    qualifying,
    standings,
    stints,
    drives,
    corners,
    traces,
    messages,
    penalties,
    neutralisations,
    neutralisedCars,
    overtakes,
    raceModels,
    tyreModels,
  ].map((cube) => [cube.name, cube]),
);
