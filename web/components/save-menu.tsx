import type { JSX } from 'preact';
import { spreadsheetCsv } from '../../common/csv-text.ts';
import { pngOf, svgOf } from '../charts/picture.ts';
import { save } from '../download.ts';
import { Dropdown } from './controls.tsx';
import { useCredit } from './credits.tsx';
import type { Figures } from './reasons.tsx';
import { slugOf } from './view-state.ts';

interface Props {
  title: string;
  notes: string[];
  figures: Figures;
  hasChart: boolean;
}

/** Offers a card's chart as PNG and SVG, and its figures as CSV. */
export function SaveMenu({ title, notes, figures, hasChart }: Props): JSX.Element {
  const credit = useCredit();
  async function saveAs(format: string, button: HTMLElement): Promise<void> {
    const subject = document.title.replace(/ · f1-warehouse$/, '');
    const chart = button.closest('.card')?.querySelector('svg');
    const caption = { title, notes: [subject, ...notes], credit };
    const names = figures.columns.map(({ name }) => name);
    const file =
      format === 'csv' || !chart
        ? new Blob([spreadsheetCsv(names, figures.data)], { type: 'text/csv' })
        : format === 'svg'
          ? svgOf(chart, caption)
          : await pngOf(chart, caption);
    save(file, `${slugOf(`${subject} ${title}`)}.${format}`);
  }
  return (
    <Dropdown summary="Save" label={`Save ${title}`} isMenu>
      {[...(hasChart ? ['png', 'svg'] : []), 'csv'].map((format) => (
        <button type="button" onClick={(event) => void saveAs(format, event.currentTarget)}>
          {format.toUpperCase()}
        </button>
      ))}
    </Dropdown>
  );
}
