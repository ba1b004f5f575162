import { PARQUET_TYPES, parquetOf, type ParquetColumn } from '../../warehouse/parquet.ts';
import type { Answer, Query } from '../query/query.ts';

const OF_TOTALS: ParquetColumn[] = [
  { name: 'is_total', type: 'BOOLEAN' },
  { name: 'depth', type: 'BIGINT' },
];

/** The columns and their types follow from the question alone, so that two answers to it stack. */
export function answerAsParquet({ columns, data }: Answer, { subtotals }: Query): Promise<Buffer> {
  const members = columns.map(({ name, type, is_integer }): ParquetColumn => ({
    name,
    type: is_integer ? 'BIGINT' : PARQUET_TYPES[type],
  }));
  return parquetOf(subtotals ? [...members, ...OF_TOTALS] : members, data);
}
