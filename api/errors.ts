import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { UserError } from '../common/errors.ts';
import { BusyError, QueryError, QueryTimeoutError } from '../cube/query/errors.ts';
import { BODY_LIMIT_BYTES } from './settings.ts';

function explain(error: FastifyError): [status: number, message: string] {
  if (error instanceof QueryError) return [400, error.message];
  if (error instanceof QueryTimeoutError) return [422, error.message];
  if (error instanceof BusyError) return [503, error.message];
  // Any other UserError comes from the warehouse. Its message is withheld, as it has the address.
  if (error instanceof UserError)
    return [503, 'The warehouse cannot be reached just now. Try again shortly.'];
  const { statusCode = 500, validation, message } = error;
  if (statusCode === 413)
    return [413, `The body is larger than the limit of ${BODY_LIMIT_BYTES / 1024} KiB.`];
  if (statusCode === 415) return [415, 'Send the body with "Content-Type: application/json".'];
  const unknownKey = validation?.[0]?.params.additionalProperty;
  if (typeof unknownKey === 'string')
    return [400, `There is no parameter ${JSON.stringify(unknownKey)} here. See /docs.`];
  return statusCode < 500
    ? [statusCode, message]
    : [500, 'Something went wrong in the server. Its log has the cause.'];
}

/** Every failure is `{"error": "…"}`, which Cube's client reads too. */
export function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const [status, message] = explain(error);
  if (status >= 500)
    console.error(request.method, request.routeOptions.url, status === 503 ? error.message : error);
  if (status === 503) void reply.header('retry-after', '5');
  // Cube's client retries without end on "Continue wait", even when quoted from its own query.
  const body = {
    error: message.replaceAll('Continue wait', 'Continue-wait'),
    ...(status === 400 && { type: 'UserError' }),
  };
  void reply.code(status).type('application/json; charset=utf-8').send(body);
}
