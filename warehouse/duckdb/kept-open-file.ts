import type { OpenFile } from './open-file.ts';

/** While a file is open, no other tool can write to it, and on Windows no load can replace it. */
const LINGER_MS = 1000;

interface SharedFile {
  stamp: string;
  file: Promise<OpenFile>;
  users: number;
}

/**
 * Keeps a file open briefly between reads. Small reads come in bursts, and opening the file takes
 * longer than one of them.
 */
export class KeptOpenFile {
  private shared: SharedFile | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** `stamp` is the file's current stamp. If it has changed, the file is opened again. */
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

  /** The file stays open until the reads under way have finished. */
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
