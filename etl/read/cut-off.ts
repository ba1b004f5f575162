const shapeOf = (cell: string): string => cell.trim().replace(/\d/g, '9');

/**
 * Whether the last cell of a file with no final line end has lost characters. Many whole files end
 * that way too, so we ask the column: is the cell the mere start of what the cells above look like?
 */
export function looksCutOff(cell: string, cellsAbove: readonly string[]): boolean {
  const shape = shapeOf(cell);
  const shapes = new Set(cellsAbove.map(shapeOf));
  return !shapes.has(shape) && [...shapes].some((other) => other.startsWith(shape));
}
