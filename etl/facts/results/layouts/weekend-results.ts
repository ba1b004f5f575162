import {
  RESULT_HEADERS as HEADERS,
  WEEKEND_LISTS,
  type WeekendList,
} from '../../../../timing/results-layout.ts';
import { clockMs, decimal, lapTimeMs, text, textAs, truth, whole } from '../../../read/cells.ts';
import { writtenDate } from '../../../read/dates.ts';
import { field, required, type Layout } from '../../../read/layout.ts';
import { place, points } from './ergast.ts';

const list = textAs<WeekendList>(`one of ${WEEKEND_LISTS.join(', ')}`, (cell) =>
  WEEKEND_LISTS.find((name) => name === cell.toLowerCase()),
);

export const weekendResults = {
  name: "a weekend's results",
  role: 'results',
  holdsFacts: true,
  marks: [[HEADERS.list], [HEADERS.teamId]],
  fields: {
    season: required(whole(0), HEADERS.season),
    round: required(whole(0, 99), HEADERS.round),
    name: required(text, HEADERS.name),
    date: field(writtenDate, HEADERS.date),
    timeMs: field(clockMs, HEADERS.timeMs),
    isLastRound: field(truth(), HEADERS.isLastRound),
    circuitId: field(text, HEADERS.circuitId),
    circuit: field(text, HEADERS.circuit),
    location: field(text, HEADERS.location),
    country: field(text, HEADERS.country),
    longitude: field(decimal(-180, 180), HEADERS.longitude),
    list: required(list, HEADERS.list),
    positionOrder: field(place, HEADERS.positionOrder),
    positionText: field(text, HEADERS.positionText),
    driverId: field(text, HEADERS.driverId),
    code: field(text, HEADERS.code),
    firstName: field(text, HEADERS.firstName),
    lastName: field(text, HEADERS.lastName),
    dateOfBirth: field(writtenDate, HEADERS.dateOfBirth),
    nationality: field(text, HEADERS.nationality),
    teamId: field(text, HEADERS.teamId),
    team: field(text, HEADERS.team),
    teamNationality: field(text, HEADERS.teamNationality),
    carNumber: field(place, HEADERS.carNumber),
    grid: field(place, HEADERS.grid),
    points: field(points, HEADERS.points),
    wins: field(place, HEADERS.wins),
    laps: field(place, HEADERS.laps),
    raceTimeMs: field(clockMs, HEADERS.raceTimeMs),
    status: field(text, HEADERS.status),
    fastestLap: field(place, HEADERS.fastestLap),
    fastestLapRank: field(place, HEADERS.fastestLapRank),
    fastestLapMs: field(lapTimeMs, HEADERS.fastestLapMs),
    fastestLapKph: field(decimal(0, 999), HEADERS.fastestLapKph),
    q1Ms: field(lapTimeMs, HEADERS.q1Ms),
    q2Ms: field(lapTimeMs, HEADERS.q2Ms),
    q3Ms: field(lapTimeMs, HEADERS.q3Ms),
  },
} satisfies Layout;
