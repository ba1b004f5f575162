// A new fact is only a declaration, so what a declaration promises is held to here.
import { expect, test } from 'vitest';
import { ANALYSES } from '../../analysis/analyse.ts';
import { FACT_KINDS } from '../../etl/facts/kinds.ts';
import { LAYOUTS } from '../../etl/facts/layouts.ts';
import { contentOf, LOADED_FACTS, parentsOf } from '../../schema/lifetimes.ts';
import { FACTS } from '../../schema/star.ts';
import { loadInput } from '../../schema/tables/load-log.ts';
import { factCorner } from '../../schema/tables/trace-facts.ts';

const names = (facts) => facts.map(({ name }) => name).sort();

test.each(FACTS)('$name is listed after the facts that it rests on', (fact) => {
  const before = FACTS.slice(0, FACTS.indexOf(fact));
  const restsOn = [...parentsOf(fact), fact.lifetime.tiedTo].filter(Boolean);
  expect(names(restsOn.filter((other) => !before.includes(other)))).toEqual([]);
});

// Corners need the traces of every session on a layout, so the traces' kind makes those in its `refresh`.
test('each derived fact but the corners is made by exactly one analysis', () => {
  expect(names(ANALYSES.flatMap(({ derives }) => derives))).toEqual(
    names(FACTS.filter((fact) => fact.lifetime.derivedFrom && fact !== factCorner)),
  );
});

test.each(LOADED_FACTS)('each role that $name is loaded from has a kind that loads it', (fact) => {
  for (const role of fact.lifetime.loadedFrom) {
    const step = contentOf(role) === 'tied' ? 'tie' : 'plan';
    const kind = FACT_KINDS.find(({ layouts }) => layouts.some((layout) => layout.role === role));
    expect(kind?.[step], role).toBeTypeOf('function');
  }
});

test('the name of every role fits the column in which a load records it', () => {
  const { length } = loadInput.columns.role;
  expect(length).toBeGreaterThan(0);
  expect(LAYOUTS.map(({ role }) => role).filter((role) => role.length > length)).toEqual([]);
});
