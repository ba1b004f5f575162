// A season's weekends: from the schedule, else from the archive's index, else from Jolpica.
import { HOUR_MS, isoDateTime } from '../../common/time.ts';
import { jolpicaList } from '../jolpica/api.ts';
import { asList, asNumber, asObject, asText, type JsonObject } from '../../common/json.ts';
import { readJson } from '../upstream/checks.ts';
import { UpstreamError, type Service, type Upstream } from '../upstream/upstream.ts';
import { formatOf, plannedSession, type Meeting } from './meeting.ts';

type PartialMeeting = Omit<Meeting, 'name' | 'raceDate' | 'format'> & { name: string | null };

export const seasonEndMs = (season: number): number => Date.UTC(season + 1, 0, 1);

function complete({ name, ...draft }: PartialMeeting): Meeting[] {
  const race = draft.sessions.find(({ kind }) => kind === 'race');
  return name && race && draft.round > 0
    ? [{ ...draft, name, raceDate: race.localDate, format: formatOf(draft.season, draft.sessions) }]
    : [];
}

async function seasonFile(
  upstream: Upstream,
  service: Service,
  path: string,
  season: number,
): Promise<JsonObject> {
  const settledMs = seasonEndMs(season);
  return (await upstream.get({ service, path, settledMs, read: readJson })).content;
}

/** The schedule is stored by column: field, then row, then value. */
async function scheduled(upstream: Upstream, season: number): Promise<Meeting[]> {
  const columns = await seasonFile(upstream, 'schedule', `schedule_${season}.json`, season);
  return Object.entries(asObject(columns.round_number) ?? {}).flatMap(([row, round]) => {
    const text = (field: string): string | null => asText(asObject(columns[field])?.[row]);
    const sessions = [1, 2, 3, 4, 5].flatMap((slot) =>
      plannedSession(
        season,
        text(`session${slot}`),
        text(`session${slot}_date`),
        text('gmt_offset'),
      ),
    );
    return complete({
      season,
      round: asNumber(round) ?? 0,
      name: text('event_name'),
      country: text('country'),
      location: text('location'),
      sessions,
    });
  });
}

export async function indexed(upstream: Upstream, season: number): Promise<Meeting[]> {
  const index = await seasonFile(upstream, 'livetiming', `static/${season}/Index.json`, season);
  const meetings = asList(index.Meetings).flatMap((meeting) => {
    const sessions = asList(meeting.Sessions).flatMap(({ Name, StartDate, GmtOffset, Path }) =>
      plannedSession(season, asText(Name), asText(StartDate), asText(GmtOffset)).map((session) => ({
        ...session,
        path: asText(Path) ?? undefined,
      })),
    );
    const country = asText(asObject(meeting.Country)?.Name);
    return complete({
      season,
      round: 1,
      name: asText(meeting.Name),
      country,
      location: asText(meeting.Location),
      sessions,
    });
  });
  // The index's own numbers count cancelled races too.
  return meetings
    .sort((a, b) => (a.raceDate < b.raceDate ? -1 : 1))
    .map((meeting, before) => ({ ...meeting, round: before + 1 }));
}

const JOLPICA_SESSIONS = {
  FirstPractice: 'Practice 1',
  SecondPractice: 'Practice 2',
  ThirdPractice: 'Practice 3',
  SprintShootout: 'Sprint Shootout',
  SprintQualifying: 'Sprint Qualifying',
  Sprint: 'Sprint',
  Qualifying: 'Qualifying',
};

async function fromJolpica(upstream: Upstream, season: number): Promise<Meeting[]> {
  return (await jolpicaList(upstream, String(season), 'Races', seasonEndMs(season))).flatMap(
    (race) => {
      const place = asObject(asObject(race.Circuit)?.Location);
      // Jolpica has no time zones, but solar time is near enough to give the local date.
      const sunMs = Math.round((asNumber(place?.long) ?? 0) / 15) * HOUR_MS;
      const slots = [
        ...Object.entries(JOLPICA_SESSIONS).map(
          ([key, name]) => [name, asObject(race[key])] as const,
        ),
        ['Race', race] as const,
      ];
      const sessions = slots.flatMap(([name, slot]) =>
        plannedSession(
          season,
          name,
          `${asText(slot?.date)}T${asText(slot?.time) ?? '12:00:00Z'}`,
          null,
        ).map((session) => ({
          ...session,
          localDate: isoDateTime(session.startMs + sunMs).slice(0, 10),
        })),
      );
      return complete({
        season,
        round: asNumber(race.round) ?? 0,
        name: asText(race.raceName),
        country: asText(place?.country),
        location: asText(place?.locality),
        sessions,
      });
    },
  );
}

export async function readCalendar(upstream: Upstream, season: number): Promise<Meeting[]> {
  const failures: string[] = [];
  for (const source of [scheduled, indexed, fromJolpica]) {
    try {
      const meetings = await source(upstream, season);
      if (meetings.length > 0) return meetings;
    } catch (error) {
      if (!(error instanceof UpstreamError)) throw error;
      failures.push(error.message);
    }
  }
  throw new UpstreamError(
    'final',
    `no calendar is to be had. ${failures.join('; ') || 'Every source is empty'}`,
  );
}
