import { describe, expect, test } from 'vitest';
import { proxyFor } from '../../fetch/upstream/proxy.ts';
import { f1dw } from '../support/index.ts';
import { mirrorFiles } from '../support/made-up-feed.ts';
import { startMirror } from '../support/mirror-server.ts';
import { setProxyVariables, startHttpProxy, startSocksProxy } from '../support/web-proxies.ts';
import { fetchFrom, sourcesOf } from './fetch-from.ts';

describe('the choice of a proxy', () => {
  const SECURE = 'https://feed.example.org/path';
  test.each([
    [{}, SECURE, undefined],
    [{ HTTP_PROXY: 'a:1' }, SECURE, 'http://a:1/'],
    [{ HTTP_PROXY: 'a:1', HTTPS_PROXY: 'https://b:2' }, SECURE, 'https://b:2/'],
    [{ HTTPS_PROXY: 'b:2' }, 'http://example.org', undefined],
    [{ HTTP_PROXY: 'a:1', http_proxy: 'b:2' }, SECURE, 'http://b:2/'],
    [{ https_proxy: '', HTTP_PROXY: 'a:1', ALL_PROXY: 'socks4://c:3' }, SECURE, 'http://a:1/'],
    [{ all_proxy: 'c:3' }, SECURE, 'http://c:3/'],
    [{ ALL_PROXY: 'socks4://c:3', NO_PROXY: '*' }, SECURE, undefined],
  ])('%j for %s is %s', (variables, target, expected) => {
    setProxyVariables(variables);
    expect(proxyFor(new URL(target))?.url.href).toBe(expected);
  });

  test.each([
    ['example.org', SECURE, true],
    ['other.org, .Example.org', SECURE, true],
    ['*.example.org:443', SECURE, true],
    ['example.org:80', SECURE, false],
    ['ample.org,,', SECURE, false],
    ['::1', 'http://[::1]:8080', true],
    ['[::1]:8080', 'http://[::1]:8080', true],
  ])('with no_proxy=%s, %s is direct: %s', (no_proxy, target, isDirect) => {
    setProxyVariables({ HTTP_PROXY: 'a:1', no_proxy });
    expect(proxyFor(new URL(target)) === null).toBe(isDirect);
  });
});

describe('fetching', () => {
  test('goes through a proxy that is named without a scheme', async () => {
    const mirror = await startMirror(mirrorFiles());
    const proxy = await startHttpProxy(mirror.url);
    setProxyVariables({ HTTP_PROXY: proxy.host });
    expect(sourcesOf(await fetchFrom(mirror))).toEqual(['archive']);
    expect(proxy.tunnels).not.toEqual([]);
  });

  test.each(['socks5', 'socks5h'])('speaks SOCKS to a %s proxy', async (scheme) => {
    const mirror = await startMirror(mirrorFiles());
    const proxy = await startSocksProxy(mirror.url);
    setProxyVariables({ ALL_PROXY: `${scheme}://${proxy.host}` });
    expect(sourcesOf(await fetchFrom(mirror))).toEqual(['archive']);
    expect(proxy.connections).toBeGreaterThan(0);
  });

  test.each([
    ['http://me:hunter2@127.0.0.1:port', 'cannot be read'],
    ['http://me:hunter2%@127.0.0.1:1', 'cannot be read'],
    ['http://127.0.0.1:1/hunter2@127.0.0.1:1', 'cannot be read'],
    ['socks4://me:hunter2@127.0.0.1:1', 'names a kind of proxy'],
  ])('with HTTP_PROXY=%s names the variable, and asks nobody', async (HTTP_PROXY, fault) => {
    const mirror = await startMirror(mirrorFiles());
    setProxyVariables({ HTTP_PROXY });
    const { code, stdout, stderr } = await f1dw(['fetch', '2023', '--mirror', mirror.url]);
    expect([code, mirror.requests]).toEqual([1, []]);
    expect(stderr).toContain(`HTTP_PROXY ${fault}`);
    expect(stdout + stderr).not.toContain('hunter2');
  });
});
