// Posts the timing screen where a server can read it: whenever it changes, and at intervals to show
// that the follower is alive.
import { NOTICE_EVERY_MS, type LiveNotice } from '../racing/live.ts';
import { NOTICE_LENGTH } from '../schema/tables/load-log.ts';
import type { Warehouse } from '../warehouse/warehouse.ts';

const LOOK_MS = 250;

export class Poster {
  private readonly warehouse: Warehouse;
  private readonly noticeNow: () => LiveNotice;
  private readonly timer: NodeJS.Timeout;
  private posting: Promise<void> | undefined;
  private last = { gist: '', atMs: -Infinity };

  constructor(warehouse: Warehouse, noticeNow: () => LiveNotice) {
    this.warehouse = warehouse;
    this.noticeNow = noticeNow;
    this.timer = setInterval(() => {
      this.posting ??= this.post().finally(() => (this.posting = undefined));
    }, LOOK_MS);
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.posting;
    await this.post();
  }

  private async post(): Promise<void> {
    const notice = this.noticeNow();
    const gist = JSON.stringify({ ...notice, silence: null });
    if (gist === this.last.gist && performance.now() - this.last.atMs < NOTICE_EVERY_MS) return;
    this.last = { gist, atMs: performance.now() };
    const fits = gist.length < NOTICE_LENGTH - 100;
    // A failure is ignored: if the warehouse is unreachable, the loads fail too and report it.
    await this.warehouse
      .postNotice(JSON.stringify(fits ? notice : { ...notice, board: null }))
      .catch(() => {});
  }
}
