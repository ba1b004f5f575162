import type { OpenFile } from './open-file.ts';

/** While a file is open, no other tool can write to it, and on Windows no load can replace it. */
const LINGER_MS = 1000;

interface SharedFile {
  stamp: string;
  file: Promise<OpenFile>;
  users: number;
}

/** Keeps a file open for a moment, for the reads that follow. Opening it takes longer than a small read does, and those come in bursts. */
export class KeptOpenFile {
  private shared: SharedFile | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** `stamp` is that of the file as it is now. */
  async use<Result>(
    stamp: string,
    open: () => Promise<OpenFile>,
    work: (file: OpenFile) => Promise<Result>,
  ): Promise<Result> {
    if (this.shared?.stamp !== stamp) void this.close();
    if (!this.shared) this.timer = setTimeout(() => void this.close(), LINGER_MS).unref();
    const held = (this.shared ??= { stamp, file: open(), users: 1 });
    held.users++;
    try {
      return await work(await held.file);
    } finally {
      await release(held);
    }
  }

  /** Reads that are under way go on. */
  async close(): Promise<void> {
    const { shared: held } = this;
    this.shared = undefined;
    clearTimeout(this.timer);
    if (held) await release(held);
  }
}

async function release(held: SharedFile): Promise<void> {
  if (--held.users === 0) await (await held.file.catch(() => null))?.close();
}
