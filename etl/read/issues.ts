import { shorten, thousands } from '../../common/text.ts';
import { CONTENT_LENGTH, REASON_LENGTH, type IssueKind } from '../../schema/tables/load-log.ts';
import type { InputFile } from './input-file.ts';
import { LIMITS, refuse } from './limits.ts';

/** Where a row of input stands. */
export interface Origin {
  file: InputFile;
  line: number;
}

/** A cell or a row that was not loaded as it stood. */
export interface Issue extends Origin {
  kind: IssueKind;
  column: string | null;
  reason: string;
  content: string | null;
}

/** Whether data was lost. A row that repeats another, or stands for no lap, loses nothing. */
export function isFault({ kind }: Pick<Issue, 'kind'>): boolean {
  return kind === 'unreadable_cell' || kind === 'set_aside';
}

export function placeOf({ file, line }: Origin): string {
  return `${file.path}, line ${line}`;
}

/** Collects what a load has to tell the user. */
export class IssueLog {
  readonly issues: Issue[] = [];
  readonly warnings: string[] = [];
  /** What is worth knowing, and no cause for worry. */
  readonly notes: string[] = [];
  private readonly isStrict: boolean;

  constructor(isStrict = false) {
    this.isStrict = isStrict;
  }

  record(
    kind: IssueKind,
    { file, line }: Origin,
    reason: string,
    column: string | null = null,
    content: string | null = null,
  ): void {
    const located = `${column === null ? '' : `column ${column}: `}${reason}`;
    if (this.isStrict && isFault({ kind })) {
      refuse(file.path, line, `${located} Nothing was loaded, because of --strict.`);
    }
    if (this.issues.length === LIMITS.issuesPerLoad) {
      refuse(
        file.path,
        line,
        `${located} With that, the input has more than the limit of ${thousands(LIMITS.issuesPerLoad)} faulty or repeated rows.`,
      );
    }
    this.issues.push({
      kind,
      file,
      line,
      column: column && storable(column, 200),
      reason: storable(reason, REASON_LENGTH),
      content: content && storable(content, CONTENT_LENGTH),
    });
  }

  note(message: string): void {
    if (!this.notes.includes(message)) this.notes.push(message);
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }
}

/** Short, and free of control characters, which a terminal would obey. */
export function storable(text: string, length: number): string {
  return Buffer.from(shorten(text, length).replace(/[^\P{Cc}\t\n]/gu, '\ufffd')).toString();
}
