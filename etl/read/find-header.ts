import { thousands } from '../../common/text.ts';
import type { InputFile } from './input-file.ts';
import type { IssueLog } from './issues.ts';
import { Header, type Layout } from './layout.ts';
import { LIMITS, refuse } from './limits.ts';
import { cellsOf } from './records.ts';

/** How far down a header may stand, under titles, notes and a `sep=` line. */
export const HEADER_SEARCH_LINES = 50;

const DELIMITERS = [',', ';', '\t', '|'];

export interface FoundHeader {
  layout: Layout;
  header: Header;
  delimiter: string;
  /** The header's index among the lines, from 0. */
  index: number;
}

/** The first line that is the header of one of `layouts`, under any delimiter. */
export function findHeader(
  file: InputFile,
  lines: readonly string[],
  layouts: readonly Layout[],
  log: IssueLog,
): FoundHeader | 'skipped' | null {
  const stated = /^"?sep=(.)/i.exec(lines[0]?.replace('\ufeff', '') ?? '')?.[1];
  let nearMiss: FoundHeader | undefined;
  for (const [index, line] of lines.slice(0, HEADER_SEARCH_LINES).entries()) {
    for (const delimiter of stated ? [stated, ...DELIMITERS] : DELIMITERS) {
      if (!line.includes(delimiter)) continue;
      const header = new Header(
        cellsOf(line.slice(0, LIMITS.rowChars).replace('\ufeff', ''), delimiter),
      );
      const marked = layouts.filter((layout) => header.isMarkedAs(layout));
      const layout = marked.find((candidate) => header.missingFields(candidate).length === 0);
      if (layout) return checked(file, line, { layout, header, delimiter, index });
      const close = marked.find(
        (candidate) => candidate.holdsFacts && header.countFields(candidate) >= 6,
      );
      nearMiss ??= close && { layout: close, header, delimiter, index };
    }
  }
  if (!nearMiss) return null;
  const missing = nearMiss.header.missingFields(nearMiss.layout).map(({ headers }) => headers[0]);
  const problem = `this looks like ${nearMiss.layout.name}, but has no column ${missing.join(' or ')}.`;
  if (file.isNamed) refuse(file.path, nearMiss.index + 1, `${problem} Add it.`);
  log.warn(
    `Skipped ${file.path}, line ${nearMiss.index + 1}: ${problem} If it has laps, add the column.`,
  );
  return 'skipped';
}

function checked(file: InputFile, line: string, found: FoundHeader): FoundHeader {
  if (found.header.cells.length > LIMITS.columns || line.length > LIMITS.rowChars) {
    refuse(
      file.path,
      found.index + 1,
      `the header is beyond the limit of ${LIMITS.columns} columns and ${thousands(LIMITS.rowChars)} characters. Remove the columns that you added.`,
    );
  }
  return found;
}
