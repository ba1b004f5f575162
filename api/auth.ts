import { createHash, timingSafeEqual } from 'node:crypto';
import type { onRequestHookHandler } from 'fastify';
import { isLoopback } from '../common/hosts.ts';
import type { ServerSettings } from './settings.ts';

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** A hook that lets only authorised requests through. `status` answers a missing or wrong token. */
export function guard({ token, isOpen }: ServerSettings, status: 401 | 403): onRequestHookHandler {
  const expected = token ? digest(token) : undefined;
  return (request, reply, done) => {
    if (!expected) {
      // Check the Host header: a foreign page can point its own name at 127.0.0.1 to get round
      // CORS.
      if (isOpen || isLoopback(request.hostname)) return done();
      return void reply.code(403).send({
        error:
          'Without a token, the server answers only as localhost. Set F1DW_TOKEN, or start it with --no-auth.',
      });
    }
    // Cube's client sends the token without "Bearer".
    const given = (request.headers.authorization ?? '').replace(/^Bearer +/i, '');
    if (timingSafeEqual(digest(given), expected)) return done();
    void reply
      .code(status)
      .header('www-authenticate', 'Bearer')
      .send({ error: 'The token is missing or wrong. Send "Authorization: Bearer TOKEN".' });
  };
}
