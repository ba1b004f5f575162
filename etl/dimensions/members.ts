import { fillUnknown } from '../../common/collections.ts';
import { fold } from '../../common/text.ts';
import { keyColumn, type Row, type Table } from '../../schema/table.ts';

/** The rows of a dimension during a load. A member keeps its key for good. */
export class Members<Member extends Row> {
  readonly rows: Member[];
  /**
   * The rows from before a rebuild. They are kept only so that a returning member gets its old key.
   */
  private readonly former: Member[];
  /** The members that edited files described. The next description replaces theirs, and is not merged with it. */
  private readonly forgotten = new Set<Member>();
  /** Those that other files describe too. An edit corrects what it says of them, and no more. */
  private readonly correctable = new Set<Member>();
  private readonly keyName: string;
  private nextKey: number;

  constructor(table: Table, stored: readonly Member[], isRebuild: boolean) {
    this.keyName = keyColumn(table);
    const copies = stored.filter((row) => this.keyOf(row) > 0).map((row) => ({ ...row }));
    [this.rows, this.former] = isRebuild ? [[], copies] : [copies, []];
    this.nextKey = stored.reduce((highest, row) => Math.max(highest, this.keyOf(row)), 0) + 1;
  }

  /**
   * The member that `find` picks, updated by `merge`; or else `wanted`, as a new member.
   * The key in `wanted` is a placeholder.
   */
  resolve(
    wanted: Member,
    find: (rows: readonly Member[]) => Member | undefined,
    merge: (stored: Member, isCorrection: boolean) => Member = (stored) => stored,
  ): Member {
    const stored = find(this.rows);
    if (stored) {
      const described = this.forgotten.delete(stored)
        ? wanted
        : merge(stored, this.correctable.delete(stored));
      return Object.assign(stored, described, { [this.keyName]: this.keyOf(stored) });
    }
    const former = find(this.former);
    if (former) this.remove(former, this.former);
    const added = { ...wanted, [this.keyName]: former ? this.keyOf(former) : this.nextKey++ };
    this.rows.push(added);
    return added;
  }

  /** Has the members with these keys described afresh or, if facts from other files use them too, corrected. */
  forget(keys: ReadonlySet<number>, usedByOthers: ReadonlySet<number>): void {
    for (const row of this.rows.filter((member) => keys.has(this.keyOf(member))))
      (usedByOthers.has(this.keyOf(row)) ? this.correctable : this.forgotten).add(row);
  }

  /** Whether it has been forgotten, and nothing has described it since. */
  isForgotten(member: Member): boolean {
    return this.forgotten.has(member);
  }

  byKey(key: number): Member {
    const member = this.rows.find((row) => this.keyOf(row) === key);
    if (!member) throw new Error(`No ${this.keyName} ${key}: run "f1dw etl --rebuild"`);
    return member;
  }

  remove(member: Member, from = this.rows): void {
    from.splice(from.indexOf(member), 1);
  }

  private keyOf(row: Member): number {
    return row[this.keyName] as number;
  }
}

function accentsIn(text: string): number {
  return text.normalize('NFD').replace(/[^\u0300-\u036f]/g, '').length;
}

/** Of two spellings of one name, the one with its accents: São Paulo, not Sao Paulo. */
export function betterSpelling(kept: string, other: string): string {
  return accentsIn(other) > accentsIn(kept) ? other : kept;
}

/**
 * The newer description wins, except that results never overrule timing data. That makes the
 * outcome the same whichever of the two is loaded first.
 */
export function mergeDescriptions<Member extends Row & { has_timing: boolean }>(
  stored: Member,
  wanted: Member,
): Member {
  const [winner, loser] =
    stored.has_timing && !wanted.has_timing ? [stored, wanted] : [wanted, stored];
  const merged: Row = fillUnknown(winner, loser);
  if (stored.has_timing !== wanted.has_timing) return merged as Member;
  for (const [name, value] of Object.entries(merged)) {
    const earlier = stored[name];
    if (value === earlier || typeof value !== 'string' || typeof earlier !== 'string') continue;
    if (fold(value) === fold(earlier)) merged[name] = betterSpelling(earlier, value);
  }
  return merged as Member;
}
