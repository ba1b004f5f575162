// The sport has no official classes of corner. These are the usual ones among analysts.

/** Each class of corner, with the apex speed in km/h that its corners stay under. */
export const CORNER_CLASSES = { low: 100, medium_low: 150, medium_high: 200, high: Infinity };

export type CornerClass = keyof typeof CORNER_CLASSES;

export const CORNER_CLASS_NAMES = Object.keys(CORNER_CLASSES) as CornerClass[];

export function cornerClassOf(apexKph: number): CornerClass {
  return CORNER_CLASS_NAMES.find((name) => apexKph < CORNER_CLASSES[name]) ?? 'high';
}

/** Each class of circuit, with the least percentage of lap time spent in corners under 150 km/h. */
export const CIRCUIT_CLASSES = { low_speed: 50, medium_speed: 33, high_speed: 0 };

export type CircuitClass = keyof typeof CIRCUIT_CLASSES;

export function circuitClassOf(slowPct: number): CircuitClass {
  const names = Object.keys(CIRCUIT_CLASSES) as CircuitClass[];
  return names.find((name) => slowPct >= CIRCUIT_CLASSES[name]) ?? 'high_speed';
}
