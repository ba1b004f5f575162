// The Race page as one file. It is drawn on the server, again and again, until no card lacks a reply.
import type { JSX } from 'preact';
import { renderToString } from 'preact-render-to-string';
import type { Status } from '../../cube/status.ts';
import { RACE_KINDS } from '../../racing/sessions.ts';
import { ApiError, GatheredReplies, useApi, type Replies } from '../api.ts';
import { Credits } from '../components/credits.tsx';
import { choiceOf, sessionTitle, useWeekends, type Weekend } from '../events.ts';
import { usePageProps } from '../page-filters.ts';
import { RacePage } from '../pages/race/race.tsx';
import base from '../styles/base.css?inline';
import components from '../styles/components.css?inline';
import review from '../styles/review.css?inline';

/** The file runs no script and asks for nothing, whatever a name or a message may hold. */
const CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

function Body({
  params,
  weekends,
}: {
  params: URLSearchParams;
  weekends: Weekend[];
}): JSX.Element | null {
  const { props, needs } = usePageProps(
    params,
    choiceOf(params, weekends, { sessions: RACE_KINDS }),
    [],
    weekends,
  );
  return needs.some(({ isLoading }) => isLoading) ? null : <RacePage {...props} />;
}

function Document({ params }: { params: URLSearchParams }): JSX.Element {
  const isDemo = useApi<Status>('status').reply?.is_demo;
  const weekends = useWeekends().reply?.weekends;
  const heading = `${params.get('season')} ${params.get('grand_prix')}`;
  const session = sessionTitle(params.get('session') ?? '');
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content={CONTENT_POLICY} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${heading}: ${session}`}</title>
        <style dangerouslySetInnerHTML={{ __html: base + components + review }} />
      </head>
      <body>
        {isDemo && (
          <p class="banner" role="note">
            <strong>Demo data.</strong> Every name and figure is made up.
          </p>
        )}
        <main>
          <div>
            <p class="muted">{session}</p>
            <h1>{heading}</h1>
          </div>
          {weekends && <Body params={params} weekends={weekends} />}
        </main>
        {!isDemo && <Credits />}
        <footer class="muted">
          Made with f1-warehouse, which is not connected with Formula 1.
        </footer>
      </body>
    </html>
  );
}

export async function reviewPage(
  params: URLSearchParams,
  ask: (path: string, body?: object) => Promise<{ status: number; body: unknown }>,
): Promise<string> {
  const replies: Replies = new Map();
  for (;;) {
    const html = renderToString(
      <GatheredReplies.Provider value={replies}>
        <Document params={params} />
      </GatheredReplies.Provider>,
    );
    const open = [...replies.keys()].filter((key) => replies.get(key)?.isLoading);
    if (open.length === 0) return `<!doctype html>\n${html}\n`;
    for (const key of open) {
      const [path, request] = JSON.parse(key) as [string, object | null];
      const { status, body } = await ask(path, request ?? undefined);
      const failure = (): ApiError => new ApiError((body as { error: string }).error, status);
      replies.set(key, {
        isLoading: false,
        ...(status < 400 ? { reply: body } : { error: failure() }),
      });
    }
  }
}
