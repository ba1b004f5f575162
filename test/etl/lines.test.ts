import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memoryFile } from '../../etl/read/input-file.ts';
import { IssueLog } from '../../etl/read/issues.ts';
import { text } from '../../etl/read/cells.ts';
import { required } from '../../etl/read/layout.ts';
import { lineBlocks, linesOf } from '../../etl/read/lines.ts';
import { readFileTable } from '../../etl/read/read-table.ts';

async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

test('a file has the same lines wherever its chunks end', async () => {
  const pieces = fc.array(fc.constantFrom('a', 'é', '\r', '\n', '\r\n', '\r\r\n'), {
    minLength: 3,
  });
  await fc.assert(
    fc.asyncProperty(pieces, fc.integer({ min: 1000, max: 99_999 }), async (some, size) => {
      const pattern = `${some.join('')}${'x'.repeat(100)}`;
      const bytes = Buffer.from(pattern.repeat(3000));
      const lines = [];
      for await (const block of lineBlocks(inChunks(bytes, size))) lines.push(linesOf(block));
      fc.pre(/[\r\n]/.test(pattern));
      expect(lines.flat().join('|') === linesOf(bytes.toString()).join('|')).toBe(true);
    }),
    { numRuns: 25 },
  );
});

test('JSON on one long line keeps its accents, wherever they fall', async () => {
  const layouts = [{ name: 'places', fields: { place: required(text, 'place') } }];
  const place = 'ã'.repeat(40);
  for (const padding of ['', ' ']) {
    const json = padding + JSON.stringify(Array(9000).fill({ place, round: 1 }));
    const context = {
      layouts,
      log: new IssueLog(),
      budget: { rows: Infinity },
      onRead() {},
    };
    const { rows } = await readFileTable(memoryFile('made-up.json', Buffer.from(json)), context);
    expect(rows.filter((row) => row.place === place)).toHaveLength(9000);
  }
});
