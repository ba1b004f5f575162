import type { Origin } from './issues.ts';
import type { InputFile } from './input-file.ts';

export type RecordMaker = (file: InputFile, line: number, values: readonly unknown[]) => Origin;

/**
 * Makes records with the fields `names`, of which those in `given` take the values in turn and the
 * others are null. It is compiled to an object literal, because V8 then lays the records out
 * compactly and allocates them as long-lived, which a loop over the names denies it. The names are
 * those of our layouts, and never come from a file.
 */
export function recordMaker(names: readonly string[], given: readonly string[]): RecordMaker {
  const fields = names.map(
    (name) =>
      `${JSON.stringify(name)}: ${given.includes(name) ? `values[${given.indexOf(name)}]` : 'null'}`,
  );
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the reason is above
  return new Function(
    'file',
    'line',
    'values',
    `return { file, line, ${fields.join(', ')} };`,
  ) as RecordMaker;
}
