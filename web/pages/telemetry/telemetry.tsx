import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { indexBy, unique } from '../../../common/collections.ts';
import { clockTime } from '../../../common/time.ts';
import { useQuery, type Row } from '../../api.ts';
import { Card } from '../../components/card.tsx';
import { Picker } from '../../components/controls.tsx';
import { shortDriver } from '../../events.ts';
import { atEvent, type PageProps } from '../../page-filters.ts';
import { themeColour } from '../../theme.ts';
import { navigate } from '../../url-state.ts';
import { MOST_LAPS, shownLaps, useComparisons, type ShownLap } from './laps.ts';
import { Overlay } from './overlay.tsx';

/**
 * The laps to offer. A driver's quickest is named without its number, so that the link still works
 * for another race.
 */
function choicesOf(laps: readonly Row[]): { value: string; label: string }[] {
  const quickest = indexBy(
    laps.filter(({ deleted }) => !deleted).toReversed(),
    ({ driver }) => driver,
  );
  return laps
    .filter((row) => quickest.get(row.driver) === row || row.lap_number !== null)
    .map((row) => ({
      value:
        quickest.get(row.driver) === row ? String(row.driver) : `${row.driver}:${row.lap_number}`,
      label: `${shortDriver(row.driver)}${row.lap_number === null ? '' : ` lap ${row.lap_number}`}, ${clockTime(Number(row.lap_time_min))}${row.deleted ? ', deleted' : ''}`,
    }));
}

export function TelemetryPage({ selection, params, liveries }: PageProps): JSX.Element {
  const traced = useQuery(
    {
      by: ['driver', 'lap_number', 'deleted'],
      measures: ['lap_time_min'],
      where: [...atEvent(selection), 'missing_reason=null'],
      order: ['lap_time_min'],
    },
    'traces',
  );
  const choices = traced.isLoading ? [] : choicesOf(traced.reply?.data ?? []);
  const offered = choices.map(({ value }) => value);
  // A link may name a driver's quickest lap by its number too.
  const isLoaded = (lap: string): boolean =>
    offered.includes(lap) ||
    (offered.length > 0 &&
      Boolean(traced.reply?.data.some((row) => `${row.driver}:${row.lap_number}` === lap)));
  const asked = params.getAll('lap');
  const kept = asked.filter(isLoaded);
  const chosen = (
    kept.length > 0 ? kept : offered.filter((lap) => !/:\d+$/.test(lap)).slice(0, 2)
  ).slice(0, MOST_LAPS);
  const comparisons = useComparisons(selection, chosen);
  const laps = useMemo(
    () => shownLaps(comparisons.reply ?? [], liveries),
    [comparisons.reply, themeColour('text')],
  );
  const absent = offered.length > 0 ? asked.filter((lap) => !isLoaded(lap)) : [];
  return (
    <>
      <Card
        title="Laps"
        note={`Choose up to ${MOST_LAPS}. The others are laid over the first.`}
        needs={[traced, comparisons]}
        warnings={[
          ...(absent.length > 0 ? [`This session has no trace of ${absent.join(' or ')}.`] : []),
          ...(!traced.isLoading && offered.length === 0
            ? [
                'No lap of this session has enough data for a trace. The traces cube has the reasons.',
              ]
            : []),
          ...unique(comparisons.reply?.flatMap(({ warnings }) => warnings) ?? []),
        ]}
        actions={
          <Picker
            label="Compare"
            choices={choices}
            value={chosen}
            onChange={(lap) => navigate({ lap: lap.slice(-MOST_LAPS) })}
          />
        }
      />
      {laps.length > 0 && (
        <Overlay
          key={laps.map(({ name, lapTime }) => name + lapTime).join()}
          laps={laps as [ShownLap, ...ShownLap[]]}
        />
      )}
    </>
  );
}
