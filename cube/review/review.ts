import type { CubeReader } from '../cube-reader.ts';
import type { Answer } from '../query/query.ts';
import { readFacts, type ReviewQuery } from './facts.ts';
import { storyOf } from './story.ts';
import { TIMELINE_COLUMNS, timelineOf } from './timeline.ts';

/** A race's story, with its timeline as the rows. */
export interface Review extends Answer {
  grand_prix: string;
  story: string[];
}

export async function runReview(reader: CubeReader, query: ReviewQuery): Promise<Review> {
  const facts = await readFacts(reader, query);
  const unknown = [
    facts.flags === null && 'Safety cars and red flags are not on record for this race.',
    facts.leaders.length === 0 && 'Who led each lap is not on record.',
    facts.results.length === 0 && 'Retirements come with the official result, which is not loaded.',
  ];
  return {
    grand_prix: facts.grandPrix,
    story: storyOf(facts),
    data: timelineOf(facts),
    columns: TIMELINE_COLUMNS,
    truncated: false,
    warnings: unknown.filter((warning) => warning !== false),
  };
}
