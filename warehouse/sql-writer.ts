// Updates and deletions, in SQL that both engines take.
import { batches } from '../common/collections.ts';
import { quoteName, type Dialect } from '../schema/ddl.ts';
import type { Row, Table, Value } from '../schema/table.ts';
import { placeholders } from './tables.ts';
import type { Matching, Writer } from './warehouse.ts';

const VALUES_PER_STATEMENT = 2000;

/**
 * Splits `where` into pieces that each fit a statement. An empty list of values gives no pieces.
 */
function inPieces(where: Matching): Matching[] {
  let pieces = [where];
  for (const [name, values] of Object.entries(where)) {
    if (!Array.isArray(values)) continue;
    const lists = [...batches(values, VALUES_PER_STATEMENT)];
    pieces = pieces.flatMap((piece) => lists.map((list) => ({ ...piece, [name]: list })));
  }
  return pieces;
}

export abstract class SqlWriter implements Writer {
  abstract readonly dialect: Dialect;
  abstract query<Result = Row>(sql: string, values?: readonly Value[]): Promise<Result[]>;
  abstract insert(table: Table, rows: Iterable<Row>): Promise<void>;

  update(table: Table, changes: Row, where: Matching): Promise<void> {
    const settings = Object.keys(changes).map((name) => `${quoteName(name, this.dialect)} = ?`);
    const sql = `UPDATE ${table.name} SET ${settings.join(', ')}`;
    return this.runWhere(sql, Object.values(changes), where);
  }

  delete(table: Table, where: Matching = {}): Promise<void> {
    return this.runWhere(`DELETE FROM ${table.name}`, [], where);
  }

  private async runWhere(sql: string, values: Value[], where: Matching): Promise<void> {
    for (const piece of inPieces(where)) {
      const tests = Object.entries(piece).map(([name, wanted]) => {
        const test = wanted === null ? 'IS NULL' : `IN (${placeholders([wanted].flat())})`;
        return `${quoteName(name, this.dialect)} ${test}`;
      });
      const wanted = Object.values(piece).filter((value) => value !== null);
      const clause = tests.length > 0 ? ` WHERE ${tests.join(' AND ')}` : '';
      await this.query(sql + clause, [...values, ...wanted.flat()]);
    }
  }
}
