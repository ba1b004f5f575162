import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { liveHosts } from '../../fetch/upstream/hosts.ts';
import { f1dw } from '../support/index.ts';
import { mirrorFiles, SESSION } from '../support/made-up-feed.ts';
import { MADE_UP_SERVICES } from '../support/made-up-openf1.ts';
import { startMirror } from '../support/mirror-server.ts';
import { unpaced } from '../support/stand-in.ts';
import { fetchFrom, filesUnder, standIn } from './fetch-from.ts';

const openArchive = () => standIn({ files: { ...mirrorFiles(), ...MADE_UP_SERVICES.files } });

describe("F1's host, and FastF1's copy behind it", () => {
  const jwt = (exp) => `e30.${Buffer.from(JSON.stringify({ exp })).toString('base64url')}.c2VjcmV0`;
  const TOKEN = jwt(4e9);

  /** The real hosts' settings, at loopback addresses. */
  async function fetchWith(token, answerAsF1, copyFiles = mirrorFiles()) {
    const [f1, copy] = [await startMirror(mirrorFiles(), answerAsF1), await startMirror(copyFiles)];
    const others = await standIn();
    const [official, third] = liveHosts(token).livetiming;
    const livetiming = [
      { ...official, url: `${f1.url}/livetiming`, spacingMs: 0 },
      { ...third, url: `${copy.url}/livetiming`, spacingMs: 0 },
    ];
    const summary = await fetchFrom(others, {
      hosts: { ...unpaced(others.url), livetiming },
      round: 1,
      source: 'archive',
    });
    const tokens = ({ requests }) => [
      ...new Set(requests.map(({ headers }) => headers.authorization)),
    ];
    expect(
      JSON.stringify(summary) + filesUnder(summary.out).map((file) => readFileSync(file)),
    ).not.toContain('c2VjcmV0');
    expect([...tokens(copy), ...tokens(others)].filter(Boolean)).toEqual([]);
    return { ...summary, f1, tokens };
  }
  const refusing = ({ response }) => response.writeHead(401).end(`Bad token ${TOKEN}`);

  test('only F1 gets the token', async () => {
    const { f1, tokens, written } = await fetchWith(
      `Bearer ${TOKEN}\n`,
      ({ path, response }) => /Weather/.test(path) && response.writeHead(404).end(),
    );
    expect([tokens(f1), written.length]).toEqual([[`Bearer ${TOKEN}`], 1]);
  });

  test("a redirect's target does not", async () => {
    const target = await startMirror(mirrorFiles());
    const { tokens, written } = await fetchWith(TOKEN, ({ path, response }) =>
      response.writeHead(302, { location: `${target.url}/${path}` }).end(),
    );
    expect([tokens(target), written.length]).toEqual([[undefined], 1]);
  });

  test.each([
    [undefined, /needs a paid F1 TV subscription/, undefined],
    [jwt(1_700_000_000), /F1TV_TOKEN expired at 2023-11-14/, undefined],
    [TOKEN, /F1TV_TOKEN has expired, or its subscription/, `Bearer ${TOKEN}`],
  ])(
    'a 401 with the token %s is explained once, and ends no search',
    async (token, reason, sent) => {
      const timing = `${SESSION}/TimingData.jsonStream`;
      const { [timing]: text, ...files } = mirrorFiles();
      const { f1, tokens, said, written } = await fetchWith(token, refusing, {
        ...files,
        [timing.replace('Data.', 'DataF1.')]: text,
      });
      expect([f1.requests.length, tokens(f1), said, written.length]).toEqual([
        1,
        [sent],
        [expect.stringMatching(reason)],
        1,
      ]);
    },
  );

  test("one host's failure does not hide the other's", async () => {
    const { failures } = await fetchWith(
      TOKEN,
      ({ response }) => response.writeHead(503).end(),
      {},
    );
    expect(failures).toEqual([expect.stringMatching(/answered 503.*answered 404/)]);
  });

  test('a token that is no header is refused without being shown', () => {
    expect(() => liveHosts('c2Vj\ncmV0')).toThrow(
      /^F1TV_TOKEN has spaces or unusual characters in it\. Set it to the subscriptionToken alone\.$/,
    );
  });

  test('a mirror never gets it', async () => {
    const server = await openArchive();
    const { code } = await f1dw(['fetch', '2023', '--round', '1', '--mirror', server.url], {
      env: { F1TV_TOKEN: TOKEN },
    });
    expect([code, server.requests.filter(({ headers }) => headers.authorization)]).toEqual([0, []]);
  });
});
