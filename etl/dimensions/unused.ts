import type { Fact } from '../../schema/fact.ts';
import { FACTS } from '../../schema/star.ts';
import { keyColumn, refersTo, type Row, type Table } from '../../schema/table.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Members } from './members.ts';

/** The keys of a dimension that stored facts refer to. `rowsSql` narrows each fact's rows. */
export async function usedKeys(
  db: Reader,
  dimension: Table,
  rowsSql: (fact: Fact) => string = () => 'TRUE',
): Promise<Set<number>> {
  // Details have no members that their rows lack, and there are millions of them.
  const uses = FACTS.filter(({ lifetime }) => !lifetime.partOf).flatMap((fact) =>
    refersTo(fact, dimension).map(
      (column) => `SELECT DISTINCT ${column} AS used FROM ${fact.name} WHERE ${rowsSql(fact)}`,
    ),
  );
  return new Set((await db.query<{ used: number }>(uses.join(' UNION '))).map((row) => row.used));
}

/** Removes each member that no stored fact refers to and that `mayGo` allows to be removed. */
export async function dropUnused<Member extends Row>(
  db: Reader,
  dimension: Table,
  members: Members<Member>,
  mayGo: (member: Member) => boolean,
): Promise<void> {
  const used = await usedKeys(db, dimension);
  const key = keyColumn(dimension);
  for (const row of members.rows.filter(
    (member) => mayGo(member) && !used.has(Number(member[key])),
  ))
    members.remove(row);
}
