// Made-up races as OpenF1 and Jolpica would give them: cars 1 and 2, four laps, and a stop for car 2.
import { schedule } from './made-up-feed.ts';

const NAMES = ['Test Grand Prix', 'Next Grand Prix'];
const CARS = { 1: 'AAA', 2: 'BBB' };
const LAPS = [1, 2, 3, 4];

const startMs = (key) => Date.UTC(2023, 2, 19 + 7 * (key - 1), 15);
const dated = (key, seconds) =>
  new Date(startMs(key) + seconds * 1000).toISOString().replace('Z', '000+00:00');
const lapSeconds = (car, lap) => 90 + car + lap / 10;
const lapStart = (car, lap) =>
  LAPS.slice(0, lap - 1).reduce((total, before) => total + lapSeconds(car, before), 0);

function ofCar(key, car) {
  const stint = (stint_number, lap_start, lap_end, compound) => ({
    stint_number,
    lap_start,
    lap_end,
    compound,
    tyre_age_at_start: 0,
  });
  return {
    laps: LAPS.map((lap) => ({
      lap_number: lap,
      date_start: dated(key, lapStart(car, lap)),
      lap_duration: lapSeconds(car, lap) + (lap === 1 ? 0.4 : 0),
      duration_sector_1: 30 + car,
      duration_sector_2: 35,
      duration_sector_3: 25 + lap / 10,
      i1_speed: lap === 3 ? null : 250 + lap,
      i2_speed: 240,
      st_speed: 300,
      is_pit_out_lap: car === 2 && lap === 3,
      segments_sector_3: [2048, 2049],
    })),
    stints: car === 1 ? [stint(1, 1, 4, 'SOFT')] : [stint(1, 1, 2, 'SOFT'), stint(2, 3, 4, 'HARD')],
    pit:
      car === 2
        ? [{ date: dated(key, lapStart(2, 3) + 12), lap_number: 2, lane_duration: 22.5 }]
        : [],
    drivers: [
      {
        name_acronym: CARS[car],
        first_name: 'Test',
        last_name: `Driver ${CARS[car]}`,
        team_name: 'Test Team',
        team_colour: '112233',
      },
    ],
    car_data: Array.from({ length: 400 }, (_, second) => ({
      date: dated(key, second),
      speed: 200,
      rpm: 10_000,
      n_gear: 5,
      brake: second % 4 ? 0 : 100,
      drs: 0,
    })),
  };
}

/** The rows of an endpoint. The sessions are 1 and 2. */
export function madeUpOpenf1(endpoint, key) {
  if (endpoint === 'sessions')
    return [1, 2].map((one) => ({
      session_key: one,
      meeting_key: one,
      session_name: 'Race',
      date_start: dated(one, 0),
      gmt_offset: '03:00:00',
      year: 2023,
    }));
  if (endpoint === 'meetings')
    return NAMES.map((meeting_name, before) => ({
      meeting_key: before + 1,
      meeting_name,
      year: 2023,
    }));
  const rows = {
    weather: [{ date: dated(key, 10), rainfall: 0, track_temperature: 31.5 }],
    race_control: [
      { date: dated(key, 0), lap_number: 1, message: 'GREEN LIGHT - PIT EXIT OPEN' },
      { date: dated(key, 300), lap_number: 4, message: 'VSC DEPLOYED' },
      {
        date: dated(key, 310),
        lap_number: 4,
        message: 'CAR 1 (AAA) TIME 1:31.200 DELETED - TRACK LIMITS AT TURN 4 LAP 2',
      },
    ],
  }[endpoint];
  const all =
    rows ??
    [1, 2].flatMap((car) =>
      (ofCar(key, car)[endpoint] ?? []).map((row) => ({ driver_number: car, ...row })),
    );
  return all.map((row) => ({ meeting_key: key, session_key: key, ...row }));
}

export function madeUpOfficial(_season, round) {
  const who = (car) => ({ carNumber: `${car}`, ergastId: CARS[car].toLowerCase() });
  return {
    race: { date: dated(Number(round), 0).slice(0, 10) },
    circuit: { circuitRef: 'test', name: 'Test Ring', location: 'Testville', country: 'Testland' },
    entries: [1, 2].map((car) => ({
      number: `${car}`,
      laps: '4',
      driver: {
        driverRef: who(car).ergastId,
        code: CARS[car],
        forename: 'Test',
        surname: `Driver ${CARS[car]}`,
      },
      team: { constructorRef: 'test', name: 'Test Team' },
    })),
    laps: [1, 2].flatMap((car) =>
      LAPS.map((number) => ({
        ...who(car),
        number,
        position: car,
        timeMs: Math.round(lapSeconds(car, number) * 1000),
      })),
    ),
    stops: [{ ...who(2), lap: 2, timeMs: 22_500 }],
  };
}

export const MADE_UP_SERVICES = {
  files: { 'schedule/schedule_2023.json': schedule(...NAMES) },
  openf1: madeUpOpenf1,
  official: madeUpOfficial,
};
