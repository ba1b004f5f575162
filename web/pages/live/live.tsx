import type { JSX } from 'preact';
import { compareText } from '../../../common/text.ts';
import type { Live } from '../../../cube/live.ts';
import type { Board } from '../../../racing/live.ts';
import { isRace } from '../../../racing/sessions.ts';
import { liveriesOf } from '../../colours.ts';
import { Card, Notice } from '../../components/card.tsx';
import { sessionTitle } from '../../events.ts';
import type { PageProps } from '../../page-filters.ts';
import { RaceTrace } from '../race/lap-charts.tsx';
import { RacePace, WearCurves } from '../race/pace.tsx';
import { Chances } from './chances.tsx';
import { Order } from './order.tsx';
import { StatusLine } from './status.tsx';
import { useLive } from './use-live.ts';

function RaceControl({ messages }: Board): JSX.Element {
  return (
    <Card
      title="Race control"
      note="The latest first, without blue flags. Times are UTC."
      width="third"
    >
      {messages.length === 0 && <Notice>There are no messages yet.</Notice>}
      <ul class="messages">
        {messages.map(({ utc, text }) => (
          <li>
            <time class="muted">{utc?.slice(11)}</time> {text}
          </li>
        ))}
      </ul>
    </Card>
  );
}

function NotFollowing({ follow, demo }: Live['commands']): JSX.Element {
  return (
    <Notice>
      No session is being followed. Run “{follow}” beside this server
      {demo && `, or “${demo}” for a made-up race`}, and this page will show it.
    </Notice>
  );
}

/** The screen of a session can outlast its laps, which a rebuild or `remove` takes out. */
function isHeld(stored: NonNullable<Live['stored']>, { weekends }: PageProps): boolean {
  return weekends.some(
    ({ season, grand_prix, timed }) =>
      season === stored.season &&
      grand_prix === stored.grand_prix &&
      timed.includes(stored.session),
  );
}

function titleOf({ season, grand_prix, session, session_name }: Board): string {
  const name = session ? sessionTitle(session) : session_name;
  return [`${season} ${grand_prix ?? ''}`.trim(), name].filter(Boolean).join(' · ');
}

export function LivePage(props: PageProps): JSX.Element {
  const { live, error } = useLive();
  if (!live) return <Card title="Live" needs={[{ error, isLoading: !error }]} />;
  if (live.feed === 'none') return <NotFollowing {...live.commands} />;
  const { board, stored, warnings } = live;
  // Sorted by name, so that a driver's line stays solid or dashed when he passes his teammate.
  const liveries = liveriesOf(
    (board?.cars ?? [])
      .map(({ driver, team, team_colour }) => ({ driver, team: team ?? 'Unknown', team_colour }))
      .sort((a, b) => compareText(a.driver, b.driver)),
  );
  const ofLaps = stored && {
    ...props,
    liveries,
    selection: {
      ...props.selection,
      season: stored.season,
      grandPrix: stored.grand_prix,
      session: stored.session,
      isTimed: true,
    },
  };
  return (
    <>
      {board && <h2 class="live-title">{titleOf(board)}</h2>}
      <StatusLine live={live} isAnswering={!error} />
      {board && <Order board={board} liveries={liveries} />}
      {board && <RaceControl {...board} />}
      {warnings.map((warning) => (
        <p class="muted warning">{warning}</p>
      ))}
      {ofLaps && isRace(stored.session) && isHeld(stored, props) && (
        <>
          {board && <Chances {...ofLaps} board={board} />}
          {live.is_stored_before && (
            <Notice>
              The warehouse already had this session. The charts show all that it has, which may run
              ahead of the order above.
            </Notice>
          )}
          <RaceTrace {...ofLaps} isLive />
          <RacePace {...ofLaps} />
          <WearCurves {...ofLaps} />
        </>
      )}
    </>
  );
}
