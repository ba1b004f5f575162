import type { JSX } from 'preact';
import { listed } from '../../../common/text.ts';
import { useQuery, type Answer, type Loaded } from '../../api.ts';
import { compoundInk, liveriesOf, seriesColour } from '../../colours.ts';
import { ChartCard } from '../../components/card.tsx';
import { Select } from '../../components/controls.tsx';
import { drawPlot, type ColourOf } from './draw.ts';
import type { Layout } from './layout.ts';
import { change } from './pivot.ts';
import type { Plot } from './plot.ts';
import { factFilters } from './queries.ts';
import { filterLabel, memberNamed } from './words.ts';

const KIND_TITLES = { lines: 'Lines', bars: 'Bars', dots: 'Dots' };

/** Tyres and teams have colours that a viewer knows. Series of anything else are told apart by their place. */
function useColours({ pivot }: Layout, { along, across }: Plot): [ColourOf, Loaded<Answer>] {
  const isKnown = (name: string): boolean =>
    across.length > 0 ? across.join() === name : along.includes(name);
  const teams = useQuery(
    isKnown('team') ? { by: ['team', 'team_colour'], where: factFilters(pivot) } : null,
    pivot.cube.name,
  );
  const liveries = liveriesOf(teams.reply?.data ?? []);
  const colourOf: ColourOf = (row, index) => {
    if (isKnown('tyre')) return compoundInk(row.tyre);
    return isKnown('team') ? liveries.team(row.team).colour : seriesColour(index);
  };
  return [colourOf, teams];
}

interface Props {
  layout: Layout;
  plot: Plot;
  /** The request for the table's lines. */
  totals: Loaded<Answer>;
}

export function PivotChart({ layout, plot, totals }: Props): JSX.Element {
  const { pivot } = layout;
  const { cube, measures, where } = pivot;
  const { measure, along, across, rows } = plot;
  const [colourOf, teams] = useColours(layout, plot);
  const dimensions = [...across, ...along].map((name) => memberNamed(cube, name));
  const columns = [...dimensions, ...measures.map((name) => memberNamed(cube, name))];
  // A saved picture has no filters beside it, so its note names them.
  const filters = where.map((text) => `${filterLabel(cube, text)}.`);
  const subject = `${measure.title}, by ${listed(dimensions.map(({ title }) => title))}.`;
  const choices = (
    <>
      {measures.length > 1 && (
        <Select
          label="Chart of"
          choices={measures.map((name) => ({ value: name, label: memberNamed(cube, name).title }))}
          value={measure.name}
          onChange={(name) => change(pivot, { plot: name })}
        />
      )}
      <Select
        label="Chart as"
        choices={plot.kinds.map((kind) => ({ value: kind, label: KIND_TITLES[kind] }))}
        value={plot.kind}
        onChange={(kind) => change(pivot, { chart: kind })}
      />
    </>
  );
  return (
    <ChartCard
      title="Chart"
      note={[subject, ...filters, plot.note].filter(Boolean).join(' ')}
      answer={{ ...totals, reply: { data: rows, columns, gaps: totals.reply?.gaps } }}
      needs={[teams]}
      shows={measure.name}
      actions={choices}
      draw={() => drawPlot(plot, columns, colourOf)}
    />
  );
}
