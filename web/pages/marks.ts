// What a classification prints in place of a position.
import type { UnclassifiedMark } from '../../schema/tables/history-facts.ts';
import type { Row } from '../api.ts';

const MEANINGS: Record<UnclassifiedMark, string> = {
  DNF: 'did not finish',
  NC: 'not classified',
  DSQ: 'disqualified',
  EX: 'excluded',
  DNS: 'did not start',
  DNQ: 'did not qualify',
  DNPQ: 'did not prequalify',
  DNP: 'did not practise',
};

/** A key to the marks that `rows` have. */
export function marksInWords(rows: readonly Row[] = []): string {
  return Object.entries(MEANINGS)
    .filter(([mark]) => rows.some(({ unclassified_as }) => unclassified_as === mark))
    .map(([mark, meaning]) => `${mark}: ${meaning}.`)
    .join(' ');
}
