/** How a long job tells of its work. The command line draws a bar; a program may ignore it. */
export interface Progress {
  begin(stage: string, total: number): void;
  advance(amount: number): void;
}

export const SILENT: Progress = { begin() {}, advance() {} };
