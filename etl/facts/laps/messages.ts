// A session's messages of race control, which are loaded and replaced beside its laps.
import { indexBy, unique } from '../../../common/collections.ts';
import { shorten } from '../../../common/text.ts';
import { isoDateTime } from '../../../common/time.ts';
import { carsIn, categoryOf } from '../../../racing/race-control.ts';
import { isRace } from '../../../racing/sessions.ts';
import { SENTENCE_LENGTH, type RowOf } from '../../../schema/table.ts';
import { factMessage } from '../../../schema/tables/event-facts.ts';
import { UNKNOWN_KEY } from '../../../schema/tables/shared-dimensions.ts';
import type { Star } from '../../dimensions/star.ts';
import type { FactBatch } from '../batch.ts';
import type { SourceMessage } from './layouts/fastf1.ts';
import type { ResolvedSession } from './resolve.ts';

/** In the order of sending, and each once, though two files may have it. */
function inOrderOnce(messages: readonly SourceMessage[]): SourceMessage[] {
  const idOf = ({ utcMs, line, text }: SourceMessage): string =>
    `${utcMs === null ? line : isoDateTime(utcMs)} ${text}`;
  const once = [...indexBy(messages, idOf).values()];
  const areDated = once.every(({ utcMs }) => utcMs !== null);
  return areDated ? once.sort((a, b) => Number(a.utcMs) - Number(b.utcMs)) : once;
}

export function messageBatch(
  { session, drives, messages, origins }: ResolvedSession,
  star: Star,
): FactBatch {
  const codeOf = (driverKey: number): string | null => star.drivers.byKey(driverKey).code;
  const byCode = indexBy(drives, ({ driverKey }) => codeOf(driverKey) ?? '');
  const byNumber = indexBy(drives, ({ laps }) => laps[0]?.driverNumber);
  const rows = inOrderOnce(messages).map(
    ({ text, utcMs, lapNumber }, before): RowOf<typeof factMessage> => {
      const cars = carsIn(text).map(({ number, code }) => {
        const drive = (code && byCode.get(code)) || byNumber.get(number);
        return { drive, name: (drive && codeOf(drive.driverKey)) ?? code ?? number };
      });
      const first = cars[0]?.drive;
      star.hasUnknownDriver ||= !first;
      return {
        session_key: session.session_key,
        driver_key: first?.driverKey ?? UNKNOWN_KEY,
        team_key: first?.teamKey ?? UNKNOWN_KEY,
        grand_prix_key: session.grand_prix_key,
        schedule_key: session.schedule_key,
        message_number: before + 1,
        lap_number: (isRace(session.kind) && lapNumber) || null,
        time_utc: utcMs === null ? null : isoDateTime(utcMs),
        category: categoryOf(text),
        drivers: shorten(unique(cars.map(({ name }) => name)).join(', '), SENTENCE_LENGTH) || null,
        message: text,
      };
    },
  );
  return { fact: factMessage, session, rows, origins: messages, placedBy: origins };
}
