// What happened, in the words of the cube.
import type { JSX } from 'preact';
import type { Review } from '../../../cube/review/review.ts';
import { useApi, type Loaded, type Row } from '../../api.ts';
import { STATUS_OF_FLAG, statusColour } from '../../colours.ts';
import { Card } from '../../components/card.tsx';
import { sessionParams, type PageFilters, type PageProps } from '../../page-filters.ts';

export function useReview(selection: PageFilters | null): Loaded<Review> {
  return useApi(selection && `review?${sessionParams(selection)}`);
}

export function Story({ selection }: PageProps): JSX.Element | null {
  const review = useReview(selection);
  if (review.reply?.story.length === 0) return null;
  return (
    <Card title="The story" needs={[review]}>
      {review.reply?.story.map((sentence) => (
        <p class="story">{sentence}</p>
      ))}
    </Card>
  );
}

function whenOf({ lap_number: lap, event }: Row): string {
  if (lap === null) return event === 'penalty' ? 'Result' : '';
  return lap === 0 ? 'Grid' : `Lap ${lap}`;
}

export function Timeline({ selection, liveries }: PageProps): JSX.Element | null {
  const review = useReview(selection);
  if (review.reply?.data.length === 0) return null;
  const colourOf = ({ event, driver }: Row): string =>
    driver === null ? statusColour(STATUS_OF_FLAG[String(event)]) : liveries.driver(driver).colour;
  return (
    <Card
      title="Timeline"
      note="Flags, penalties, retirements and changes of lead, as they stood at the end of each lap."
      needs={[review]}
      warnings={review.reply?.warnings}
    >
      <ol class="events">
        {review.reply?.data.map((row) => (
          <li>
            <span class="muted">{whenOf(row)}</span>
            <span class="swatch" style={{ background: colourOf(row) }} />
            {row.driver === null ? <strong>{row.text}</strong> : row.text}
          </li>
        ))}
      </ol>
    </Card>
  );
}
