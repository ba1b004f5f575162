// Stands in for the analysis, or for its fit alone.
export const ANALYSED_FACTS = [];
export const analyse = () => [];
export const writeRacePace = () => {};
