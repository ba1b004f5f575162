import type { JSX } from 'preact';
import type { Answer, Loaded } from '../api.ts';
import { Card } from '../components/card.tsx';
import { whyMissing } from '../components/reasons.tsx';

export interface Lack {
  /** The cards that a page leaves out. */
  what: string;
  /** The empty answer of the cube that they would come from. */
  answer: Loaded<Answer>;
}

/** Says once what a page leaves out and why, in place of many empty cards. */
export function Missing({ lacks }: { lacks: readonly Lack[] }): JSX.Element {
  return (
    <Card title="Not shown" needs={lacks.map(({ answer }) => answer)}>
      {lacks.map(({ what, answer }) => (
        <p class="muted warning">
          <strong>{what}.</strong> {whyMissing(answer.reply)}
        </p>
      ))}
    </Card>
  );
}
