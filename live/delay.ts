/**
 * Holds items back for a fixed time and releases them in order, as timing runs ahead of television.
 */
export class Delay<Item> {
  private readonly delayMs: number;
  private readonly release: (item: Item) => void;
  private readonly held: { item: Item; dueMs: number }[] = [];
  private timer: NodeJS.Timeout | undefined;
  private onEmpty = (): void => {};

  constructor(delayMs: number, release: (item: Item) => void) {
    this.delayMs = delayMs;
    this.release = release;
  }

  add(item: Item, heardMs = Date.now()): void {
    this.held.push({ item, dueMs: Math.min(heardMs, Date.now()) + this.delayMs });
    if (!this.timer) this.releaseDue(Date.now());
  }

  /** Resolves when every item has been released: each when it is due or, on `stop`, all at once. */
  async drain(stop: AbortSignal): Promise<void> {
    await new Promise<void>((resolve) => {
      this.onEmpty = resolve;
      stop.addEventListener('abort', () => resolve(), { once: true });
      if (stop.aborted || this.held.length === 0) resolve();
    });
    this.releaseDue(Infinity);
  }

  private releaseDue(nowMs: number): void {
    clearTimeout(this.timer);
    const waiting = this.held.findIndex(({ dueMs }) => dueMs > nowMs);
    for (const { item } of this.held.splice(0, waiting < 0 ? Infinity : waiting))
      this.release(item);
    const [next] = this.held;
    this.timer = next && setTimeout(() => this.releaseDue(Date.now()), next.dueMs - Date.now());
    if (!next) this.onEmpty();
  }
}
