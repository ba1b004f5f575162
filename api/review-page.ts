// Has the dashboard's own code draw a Race page, from the API's replies and without a network.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Cubes } from '../cube/open.ts';
import type { ReviewQuery } from '../cube/review/facts.ts';
import { createApp } from './app.ts';
import { PACKAGE_ROOT } from './routes/dashboard.ts';

/** What web/review/page.tsx exports. */
interface Renderer {
  reviewPage: (
    params: URLSearchParams,
    ask: (path: string, body?: object) => Promise<{ status: number; body: unknown }>,
  ) => Promise<string>;
}

export async function reviewPage(cubes: Cubes, query: ReviewQuery): Promise<string> {
  const { grand_prix } = await cubes.review(query);
  const { season, session = 'race' } = query;
  const file = pathToFileURL(join(PACKAGE_ROOT, 'dist', 'review', 'page.js'));
  const renderer = (await import(file.href)) as Renderer;
  const app = await createApp(cubes);
  const params = new URLSearchParams({ season: String(season), grand_prix, session });
  return renderer
    .reviewPage(params, async (path, payload) => {
      const reply = await app.inject({
        method: payload ? 'POST' : 'GET',
        url: `/api/${path}`,
        payload,
      });
      return { status: reply.statusCode, body: reply.json<unknown>() };
    })
    .finally(() => app.close());
}
