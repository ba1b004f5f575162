// Why a card is empty, and what it leaves out. Only the cube knows; this puts it in a page's words.
import type { JSX } from 'preact';
import { unique } from '../../common/collections.ts';
import type { Answer, Row } from '../api.ts';
import type { Column } from './table.tsx';

/** An answer, or rows that were made from one. */
export interface Figures extends Partial<Pick<Answer, 'reason' | 'gaps' | 'warnings'>> {
  data: Row[];
  columns: readonly Column[];
}

/** Filters as the command line writes them, and as a sentence has them. */
const FILTER_WORDS: [RegExp, string][] = [
  [/\b(\w+)!=null\b/g, 'a known $1'],
  [/\b(\w+)=null\b/g, 'no $1'],
  [/\b(\w+)>0\b(?!\.\d)/g, 'any $1'],
  [/\b(\w+)>=(?=\S)/g, '$1 of at least '],
  [/\b(\w+)<=(?=\S)/g, '$1 of at most '],
  [/\b(\w+)>(?=\S)/g, '$1 over '],
  [/\b(\w+)<(?=\S)/g, '$1 under '],
  [/\b(\w+)!=(?=\S)/g, '$1 other than '],
  [/\b(\w+)=(?=\S)/g, '$1 '],
];

/** The cube names members as a query does, and a page by their titles. Commands and quotations stay as they are. */
export function inWords(message: string, columns: readonly Column[] = []): string {
  const titles = new Map(columns.map(({ name, title }) => [name, title.toLowerCase()]));
  titles.set('grand_prix', 'Grand Prix');
  const worded = (text: string): string =>
    FILTER_WORDS.reduce((all, [filter, words]) => all.replace(filter, words), text)
      .replace(/ \([a-z\d_, ]+\)(?= for )/, '')
      .replace(
        /\b[a-z\d]+(_[a-z\d]+)+\b/g,
        (name) => titles.get(name) ?? name.replaceAll('_', ' '),
      );
  const text = message.replace(/"[^"]*"|[^"]+/g, (part) => (part[0] === '"' ? part : worded(part)));
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The cube's reason why there is nothing of a measure. */
export function whyMissing(figures: Figures | undefined, measure?: string): string | undefined {
  const why =
    figures?.gaps?.find(({ known, members }) => known === 0 && members.includes(measure ?? '')) ??
    figures?.reason;
  return why && inWords(why.message, figures?.columns);
}

/** What the cube says of the sessions that a measure, or else any, does not cover. */
export function coverageOf({ gaps = [], columns }: Figures, measure?: string): string[] {
  const others = columns.map(({ name }) => name).filter((name) => name !== (measure ?? name));
  return gaps
    .filter(({ members }) => members.length === 0 || members.some((name) => !others.includes(name)))
    .map(({ message }) => inWords(message, columns));
}

export function Warnings({ texts }: { texts: readonly string[] }): JSX.Element {
  return (
    <>
      {texts.map((text) => (
        <p class="muted warning">{text}</p>
      ))}
    </>
  );
}

/** In place of an answer that has nothing, or nothing of `measure`. */
export function Why({ answer, measure }: { answer: Figures; measure?: string }): JSX.Element {
  const { data, columns, warnings = [] } = answer;
  const title = columns.find(({ name }) => name === measure)?.title.toLowerCase();
  const why = whyMissing(answer, measure) ?? `There is no figure${title ? ` for ${title}` : ''}.`;
  // Without rows there are no gaps to mark, and the cube tells them as warnings.
  const also =
    data.length > 0 ? coverageOf(answer, measure) : warnings.map((one) => inWords(one, columns));
  return (
    <p class="notice">{unique([why, ...also.filter((text) => !why.includes(text))]).join(' ')}</p>
  );
}
