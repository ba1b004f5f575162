// The yardstick of the cache: a Fastify route that only sends a body.
import Fastify from 'fastify';

const body = Buffer.from(process.env.BODY);
const app = Fastify().get('/*', (_, reply) =>
  reply.type('application/json; charset=utf-8').send(body),
);
console.log(`Serving on ${await app.listen({ host: '127.0.0.1', port: 0 })}`);
