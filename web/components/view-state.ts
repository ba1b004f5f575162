// How each card is shown, as the link holds it: "table=race-pace&sort=race-pace:-pace".
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { foldedWords } from '../../common/text.ts';
import { amend, currentParams } from '../url-state.ts';

export const slugOf = (text: string): string => foldedWords(text.replaceAll("'", '')).join('-');

/** The name in the link of the card that a table is in. */
export const CardName = createContext('');

/** Whether a card shows its table in place of its chart, and the way to switch. */
export function tableView(card: string): [isTable: boolean, toggle: () => void] {
  const cards = currentParams().getAll('table');
  const others = cards.filter((name) => name !== card);
  const isTable = cards.includes(card);
  return [isTable, () => amend({ table: isTable ? others : [...others, card] })];
}

/** A column, with a minus before it for descending; empty for the card's own order. */
export function useSort(): [sort: string, setSort: (sort: string) => void] {
  const prefix = `${useContext(CardName)}:`;
  const all = currentParams().getAll('sort');
  const own = all.find((entry) => entry.startsWith(prefix));
  const others = all.filter((entry) => entry !== own);
  return [
    own?.slice(prefix.length) ?? '',
    (sort) => amend({ sort: sort ? [...others, prefix + sort] : others }),
  ];
}
