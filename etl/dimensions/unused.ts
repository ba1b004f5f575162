import { FACTS } from '../../schema/star.ts';
import { keyColumn, refersTo, type Row, type Table } from '../../schema/table.ts';
import type { Reader } from '../../warehouse/warehouse.ts';
import type { Members } from './members.ts';

/** Removes each member that no stored fact refers to and that `mayGo` allows to be removed. */
export async function dropUnused<Member extends Row>(
  db: Reader,
  dimension: Table,
  members: Members<Member>,
  mayGo: (member: Member) => boolean,
): Promise<void> {
  const uses = FACTS.flatMap((fact) =>
    refersTo(fact, dimension).map(
      (column) => `SELECT DISTINCT ${column} AS used FROM ${fact.name}`,
    ),
  );
  const used = new Set((await db.query(uses.join(' UNION '))).map((row) => row.used));
  const key = keyColumn(dimension);
  for (const row of members.rows.filter((member) => mayGo(member) && !used.has(member[key])))
    members.remove(row);
}
