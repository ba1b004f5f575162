import { spawnSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { resolve } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CUBES } from '../../cube/model/cubes.ts';
import { openCubes } from '../../cube/open.ts';
import { lapsCsv, madeUpLaps } from '../support/fixtures.ts';
import { dbWith, F1DW, f1dw, newDb, newFolder, onBothDatabases } from '../support/index.ts';

async function connect(db, ...flags) {
  const client = new Client({ name: 'test', version: '1' });
  const args = [F1DW, 'mcp', '--db', db, ...flags];
  await client.connect(new StdioClientTransport({ command: process.execPath, args }));
  const call = async (name, given, isError) => {
    const result = await client.callTool({ name, arguments: given });
    expect(result.isError, result.content[0].text).toBe(isError);
    return result.content[0].text;
  };
  return {
    client,
    call,
    ask: async (name, given) => JSON.parse(await call(name, given)),
    refusal: (name, given) => call(name, given, true),
  };
}

describe('on the demo', () => {
  const db = newDb();
  let mcp, cubes, race, asked, drivers;
  beforeAll(async () => {
    expect((await f1dw(['etl', '--db', db])).code).toBe(0);
    [mcp, cubes] = await Promise.all([connect(db), openCubes({ db })]);
    const { data } = await cubes.query('traces', {
      by: ['season', 'grand_prix', 'driver'],
      where: ['session=qualifying'],
      order: ['-season'],
    });
    const [{ season, grand_prix }] = data;
    race = { season, grand_prix };
    asked = { season, grandPrix: grand_prix };
    drivers = data.map(({ driver }) => driver);
  });
  afterAll(() => Promise.all([mcp.client.close(), cubes.close()]));

  test('the instructions and the whole list of tools fit in 4 kB, and every tool only reads', async () => {
    const result = await mcp.client.listTools();
    const reply = JSON.stringify({ jsonrpc: '2.0', id: 1, result });
    expect(mcp.client.getInstructions()).toContain('warnings');
    expect(Buffer.byteLength(mcp.client.getInstructions() + reply)).toBeLessThanOrEqual(4096);
    expect(result.tools.map(({ annotations }) => annotations.readOnlyHint)).toEqual(
      Array(10).fill(true),
    );
  });

  test('the overview has every cube in 4 kB, and says that the data is made up', async () => {
    const text = await mcp.call('members');
    expect(Buffer.byteLength(text)).toBeLessThanOrEqual(4096);
    expect(Object.keys(JSON.parse(text).cubes)).toEqual(Object.keys(CUBES));
    expect(JSON.parse(text).warnings).toEqual([expect.stringContaining('demo data')]);
  });

  test("each cube's members fit in one reply", async () => {
    for (const [cube, { measures, dimensions }] of Object.entries(CUBES)) {
      const found = await mcp.ask('members', { cube });
      expect(Object.keys(found.measures)).toEqual(Object.keys(measures));
      expect(Object.keys(found.dimensions)).toEqual(Object.keys(dimensions));
    }
  });

  test('members are found by words, and values by a part', async () => {
    const found = await mcp.ask('members', { search: 'wins', cube: 'results' });
    expect(found.data[0]).toMatchObject({ name: 'wins', kind: 'measure', cubes: 'results' });
    expect((await mcp.ask('members', { search: 'xyzzy' })).warnings[1]).toMatch(/^No member/);
    const tyres = await mcp.ask('values', { cube: 'laps', dimension: 'tyre', search: 'diu' });
    expect(tyres.data).toEqual([{ tyre: 'MEDIUM' }]);
  });

  test.each([
    [[{ or: ['tyre=SOFT', { member: 'tyre_life', op: 'lt', values: [5] }] }]],
    [{ tyre: ['SOFT', 'HARD'] }],
  ])("a query has the cube's rows and warnings, and defines its columns: %j", async (where) => {
    const body = { measures: ['pace'], by: ['team'], where, order: ['-pace'], subtotals: true };
    const { data, warnings } = await cubes.query('laps', body);
    const answer = await mcp.ask('query', { cube: 'laps', ...body, limit: null });
    expect(warnings).not.toEqual([]);
    expect(answer.warnings.slice(1)).toEqual(warnings);
    expect(answer.data).toEqual(data);
    expect(answer.columns.pace).toMatch(/clean laps.*\[s\]$/);
  });

  test('an empty answer has its reason', async () => {
    const answer = await mcp.ask('query', { cube: 'laps', by: ['team'], where: ['season=1990'] });
    expect(answer).toMatchObject({ data: [], reason: { code: 'not_in_source' } });
  });

  test('a cut answer names the offset that goes on from it', async () => {
    const body = {
      measures: ['pace', 'lap_count'],
      by: ['grand_prix', 'team', 'driver_name', 'tyre', 'lap_number'],
    };
    const usual = await mcp.ask('query', { cube: 'laps', ...body });
    expect(usual.data).toHaveLength(50);
    expect(usual.cut).toContain('set offset to 50.');
    const first = await mcp.ask('query', { cube: 'laps', ...body, limit: 1e6 });
    expect(first.cut).toContain('24,000 bytes');
    const offset = Number(/offset to (\d+)/.exec(first.cut)[1]);
    const next = await mcp.ask('query', { cube: 'laps', ...body, offset, limit: 5 });
    const { data } = await cubes.query('laps', { ...body, limit: offset + 5 });
    expect([...first.data, ...next.data]).toEqual(data);
    const totalled = await mcp.ask('query', { cube: 'laps', ...body, limit: 200, subtotals: true });
    const details = totalled.data.filter((row) => !row.is_total).length;
    expect(totalled.cut).toMatch(new RegExp(`offset to ${details}\\..*totals are cut`));
  });

  test('the other tools give what the library does', async () => {
    const { season } = race;
    const [a, b] = drivers;
    const answers = [
      ['kpi', { name: 'teammate-gap', season }, await cubes.kpi('teammate-gap', { season })],
      ['compare', { ...race, a, b }, await cubes.compare({ ...asked, a, b })],
      ['review', race, await cubes.review(asked)],
      ['strategy', { ...race, driver: a }, await cubes.strategy({ ...asked, driver: a })],
      ['title', { season, round: 1 }, await cubes.title({ season, round: 1 })],
      ['forecast', { ...race, lap: 5 }, await cubes.forecast({ ...asked, lap: 5 })],
      ['report', { name: 'driver-season' }, await cubes.report('driver-season')],
    ];
    for (const [name, given, { data, warnings, caveat, story, summary, race }] of answers) {
      const answer = await mcp.ask(name, given);
      expect(data, name).not.toEqual([]);
      expect(answer.data, name).toEqual(data.slice(0, 50));
      expect(answer.warnings.slice(1), name).toEqual(warnings);
      const words = [answer.caveat, answer.story, answer.summary, answer.race?.caveat];
      expect(words, name).toEqual([caveat, story, summary, race?.caveat]);
    }
  });

  test.each([
    ['query', { cube: 'lap' }, 'There is no cube "lap". Did you mean "laps"?'],
    ['query', { cube: 'laps', measures: ['pase'] }, 'Did you mean "pace"?'],
    ['query', { cube: 'laps', measures: ['podiums'] }, 'Cubes with podiums: results'],
    ['query', { cube: 'results', by: ['team'], where: ['tyre=WET'] }, 'Cubes with tyre: laps'],
    ['query', { cube: 'laps', measure: ['pace'] }, 'Did you mean "measures"?'],
    ['query', { cube: 'laps', by: 'team' }, '"by" must be a JSON array.'],
    ['query', { cube: 'laps', limit: -1 }, '"limit" must be >= 0.'],
    ['members', { cube: 'constructor' }, 'There is no cube "constructor".'],
    ['kpi', { name: 'grip', season: 2023 }, '"name" must be one of pace, teammate-gap'],
    ['review', {}, 'This tool needs season and grand_prix.'],
    ['querry', {}, 'There is no tool "querry". Did you mean "query"?'],
  ])('%s %j is a tool error with the remedy', async (name, given, remedy) => {
    expect(await mcp.refusal(name, given)).toContain(remedy);
  });

  test.each([F1DW, resolve('scripts/f1dw.js')])(
    'it writes only the protocol, answers what it was sent, and ends with its input: %s',
    (entry) => {
      const clientInfo = { name: 'test', version: '1' };
      const messages = [
        ['initialize', { protocolVersion: '2025-06-18', capabilities: {}, clientInfo }],
        ['tools/call', { name: 'title', arguments: { season: race.season, round: 1 } }],
      ].map(([method, params], id) => JSON.stringify({ jsonrpc: '2.0', id, method, params }));
      const { status, stdout } = spawnSync(process.execPath, [entry, 'mcp', '--db', db], {
        input: `not JSON\n${messages.join('\n')}\n`,
        encoding: 'utf8',
        timeout: 300_000,
      });
      expect(status).toBe(0);
      expect(
        stdout
          .trimEnd()
          .split('\n')
          .map((line) => JSON.parse(line)),
      ).toMatchObject([
        { id: 0, result: { serverInfo: { name: 'f1-warehouse' } } },
        { id: 1, result: { content: [{ text: expect.stringContaining('"title_pct":') }] } },
      ]);
    },
  );
});

onBothDatabases('a warehouse that comes and grows', (store) => {
  test.each(['memory', 'database'])('is explained, and then followed, by %s', async (engine) => {
    const db = newDb(store);
    const { client, ask, refusal } = await connect(db, '--engine', engine);
    onTestFinished(() => client.close());
    const count = { cube: 'laps', measures: ['lap_count'] };
    expect(await refusal('query', count)).toMatch(/no warehouse.*"f1dw \w+ --db /);
    expect(existsSync(db)).toBe(false);
    for (const laps of [4, 6]) {
      const folder = newFolder({ 'laps.csv': lapsCsv(madeUpLaps({}, { laps })) });
      expect((await f1dw(['etl', folder, '--db', db])).code).toBe(0);
      expect((await ask('query', count)).data).toEqual([{ lap_count: 2 * laps }]);
      // This reads the warehouse itself, and must let go of it too.
      await refusal('compare', { a: 'AAA', b: 'BBB', season: 2023, grand_prix: 'Test' });
    }
  });
});

test('an answer from the copy says so when the warehouse has gone', async () => {
  const db = await dbWith(newFolder({ 'laps.csv': lapsCsv(madeUpLaps()) }));
  const { client, ask } = await connect(db);
  onTestFinished(() => client.close());
  const count = () => ask('query', { cube: 'laps', measures: ['lap_count'] });
  expect((await count()).warnings).toEqual([]);
  rmSync(db);
  await expect.poll(count, { timeout: 60_000 }).toMatchObject({
    warnings: [expect.stringContaining('cannot be reached')],
    data: [{ lap_count: 8 }],
  });
});

test('a database that hangs up is explained without its password or a stack trace', async () => {
  const server = createServer((socket) => socket.destroy());
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => server.close());
  const address = `127.0.0.1:${server.address().port}`;
  const { client, refusal } = await connect(`mysql://fan:s3cret@${address}/f1`);
  onTestFinished(() => client.close());
  const text = await refusal('members');
  expect(text).toContain(address);
  expect(text).not.toMatch(/s3cret|\n\s+at /);
});
