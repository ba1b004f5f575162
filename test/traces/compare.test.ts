import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { serve } from '../../api/server.ts';
import { load } from '../../etl/load.ts';
import { f1dw, newDb, newFolder, onBothDatabases } from '../support/index.ts';
import { lapOf, telemetryFile } from './made-up.ts';

const AT = 'season=2025&grand_prix=Glacier';

onBothDatabases('a comparison in the demo', (engine) => {
  const db = inject('demo')[engine];
  let server;
  beforeAll(async () => (server = await serve({ db, host: '127.0.0.1', port: 0 })));
  afterAll(() => server.close());
  const get = (query) => fetch(`${server.url}/api/compare?${query}`);

  test('is the same over HTTP and on the command line, and ends in the gap of the lap times', async () => {
    const { data, laps, stretches, columns } = await (
      await get(`a=D01&b=D05&${AT}&trace=true`)
    ).json();
    const { stdout } = await f1dw([
      ...'compare D01 D05 --season 2025 --grand-prix Glacier --trace --format json --db'.split(' '),
      db,
    ]);
    expect(JSON.parse(stdout)).toEqual(data);
    expect(Object.keys(data[0])).toEqual(columns.map(({ name }) => name));
    expect(data.at(-1).gap).toBeCloseTo(laps[1].lap_time - laps[0].lap_time, 9);
    expect((await (await get(`a=D01&b=D05&${AT}`)).json()).data).toEqual(stretches);
    expect(await (await get(`a=D01&b=D05&${AT}&format=csv`)).text()).toMatch(
      /^stretch,corner,.*\r\n/,
    );
  });

  test.each([
    [
      'a=D01&b=D05&season=2024&grand_prix=Glacier',
      /No traces .* "f1dw update 2024 --session qualifying/,
    ],
    ['a=D01&b=D05&season=2025&grand_prix=Glacer', /Did you mean "Demo Glacier Grand Prix"/],
    ['a=D01&b=D05&season=2025&grand_prix=Demo', /That is .* or .*\. Name one/],
    [`a=D01&b=D05&${AT}&session=race`, /has traces of its qualifying, and none of its race/],
    [`a=D01&b=D05&${AT}&session=lunch`, /no kind of session/],
    [`a=D01&b=D05:1&${AT}`, /There is lap \d+\. .* --traces all/],
    [`a=D01&b=x' OR 1=1 --&${AT}`, /That driver has no trace/],
    [`a=D01&b=D05&${AT}&other_grand_prix=Canyon`, /only on one layout/],
  ])('says what is wrong with %s', async (query, error) => {
    const reply = await get(query);
    expect([reply.status, await reply.json()]).toMatchObject([
      400,
      { error: expect.stringMatching(error) },
    ]);
  });
});

test('a server compares the laps of a load that has just ended, across years too', async () => {
  const db = newDb();
  const add = (season, lapTimeMs) =>
    load({
      db,
      season,
      grandPrix: 'Test Grand Prix',
      session: 'qualifying',
      paths: [
        join(newFolder({ 'a.csv': telemetryFile([{ ...lapOf('AAA', 2), lapTimeMs }]) }), 'a.csv'),
      ],
    });
  await add(2022, 91_000);
  await add(2023, 90_500);
  const server = await serve({ db, host: '127.0.0.1', port: 0 });
  const gap = async () =>
    (
      await (
        await fetch(
          `${server.url}/api/compare?a=AAA&b=AAA&season=2023&grand_prix=Test&other_season=2022`,
        )
      ).json()
    ).data.at(-1).gap;
  try {
    expect(await gap()).toBe(0.5);
    await add(2023, 90_000);
    expect(await gap()).toBe(1);
  } finally {
    await server.close();
  }
});
