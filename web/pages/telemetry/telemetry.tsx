import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { indexBy, unique } from '../../../common/collections.ts';
import { clockTime } from '../../../common/time.ts';
import { useQuery, type Row } from '../../api.ts';
import { Card, ChartCard, Notice } from '../../components/card.tsx';
import { Picker } from '../../components/controls.tsx';
import { shortDriver } from '../../events.ts';
import { atEvent, type PageProps } from '../../page-filters.ts';
import { themeColour } from '../../theme.ts';
import { navigate, usePinned } from '../../url-state.ts';
import { MOST_LAPS, useComparisons } from './comparisons.ts';
import { shownLaps } from './laps.ts';
import { CHANNELS_TITLE, Overlay } from './overlay.tsx';
import { setZoom } from './zoom.ts';

/** In the link, once the last lap is unticked. Without any `lap`, the quickest two are chosen. */
const NO_LAP = '';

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

/** A zoom that is carried to another Grand Prix is dropped, as those metres are another place there. */
function useZoomOfOneTrack(grandPrix: string | null, zoom: string | null): void {
  const last = useRef({ grandPrix, zoom });
  useLayoutEffect(() => {
    const isCarried = last.current.grandPrix !== grandPrix && last.current.zoom === zoom;
    last.current = { grandPrix, zoom };
    if (isCarried) setZoom('');
  });
}

function Compared({
  selection,
  params,
  entrants,
  liveries,
  chosen,
}: PageProps & { chosen: string[] }): JSX.Element {
  const { replies, needs, refusals } = useComparisons(selection, chosen);
  const laps = useMemo(
    () => shownLaps(replies, liveries),
    [entrants, themeColour('text'), ...Array.from({ length: MOST_LAPS }, (_, at) => replies[at])],
  );
  const warnings = unique([...refusals, ...replies.flatMap((reply) => reply.warnings)]);
  if (!laps || needs.some(({ isLoading }) => isLoading))
    return <Card title={CHANNELS_TITLE} needs={needs} warnings={warnings} />;
  const isMissing = needs.some(({ reply }) => !reply);
  return (
    <Overlay
      laps={laps}
      zoom={params.get('zoom')}
      needs={needs.filter(({ reply }) => reply)}
      warnings={
        isMissing ? [...warnings, 'The request for a lap has failed. Trying again…'] : warnings
      }
    />
  );
}

export function TelemetryPage(props: PageProps): JSX.Element {
  const { selection, params } = props;
  const loaded = useQuery(
    {
      by: ['driver', 'lap_number', 'deleted', 'missing_reason'],
      measures: ['lap_time_min'],
      where: atEvent(selection),
      order: ['lap_time_min'],
    },
    'traces',
  );
  const traced = loaded.isLoading
    ? []
    : (loaded.reply?.data.filter((row) => row.missing_reason === null) ?? []);
  const choices = choicesOf(traced);
  const offered = choices.map(({ value }) => value);
  // A link may name a driver's quickest lap by its number too.
  const isTraced = (lap: string): boolean =>
    offered.includes(lap) || traced.some((row) => `${row.driver}:${row.lap_number}` === lap);
  const asked = unique(params.getAll('lap')).filter((lap) => lap !== NO_LAP);
  const kept = asked.filter(isTraced).slice(0, MOST_LAPS);
  const isCleared = params.has('lap') && asked.length === 0;
  const chosen =
    kept.length > 0 || isCleared ? kept : offered.filter((lap) => !/:\d+$/.test(lap)).slice(0, 2);
  usePinned(params.has('lap') ? {} : { lap: chosen });
  useZoomOfOneTrack(selection.grandPrix, params.get('zoom'));

  if (!loaded.isLoading && traced.length === 0)
    return (
      <ChartCard
        title="Laps"
        note={loaded.reply?.data.length ? 'None of these has a trace.' : undefined}
        answer={loaded}
        shows="missing_reason"
      />
    );
  const absent = loaded.isLoading ? [] : asked.filter((lap) => !isTraced(lap));
  const { season, grandPrix, session } = selection;
  return (
    <>
      <Card
        title="Laps"
        note={`Choose up to ${MOST_LAPS}. The others are laid over the first.`}
        needs={[loaded]}
        warnings={absent.length > 0 ? [`This session has no trace of ${absent.join(' or ')}.`] : []}
        actions={
          <Picker
            label="Compare"
            choices={choices}
            value={chosen}
            none="No lap"
            onChange={(laps) =>
              navigate({ lap: laps.length > 0 ? laps.slice(-MOST_LAPS) : NO_LAP })
            }
          />
        }
      >
        {isCleared && <Notice>No lap is chosen.</Notice>}
      </Card>
      {chosen.length > 0 && (
        // A request keeps its last reply while the next is on its way, which would mix two bases.
        <Compared key={[season, grandPrix, session, ...chosen].join()} {...props} chosen={chosen} />
      )}
    </>
  );
}
