// Leaves V8 as it comes.
export function keepHeapSmall() {}
export function tuneForShortLoad() {}
