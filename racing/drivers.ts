// Everyone who has raced from 2018 to 2026 or has a seat in 2027, so that a code, a car number, a
// name and an id can be resolved to the same person. The entry list of 2027 is not known yet: each
// driver has their own number there, and nobody has the champion's 1.
import { memoize } from '../common/collections.ts';
import { fold } from '../common/text.ts';
import { FIRST_TIMED_SEASON, type SessionKind } from './sessions.ts';

export interface Person {
  ergastId: string | null;
  code: string | null;
  firstName: string | null;
  lastName: string | null;
  dateOfBirth: string | null;
  nationality: string | null;
}

export const NOBODY: Person = {
  ergastId: null,
  code: null,
  firstName: null,
  lastName: null,
  dateOfBirth: null,
  nationality: null,
};

export interface KnownDriver extends Person {
  cars: { number: string; firstSeason: number; lastSeason: number; isSpare: boolean }[];
}

/** `cars` are numbers with their seasons: "33:18-21 1:22-25". A star marks a team's spare number. */
function driver(
  code: string,
  ergastId: string,
  firstName: string,
  lastName: string,
  dateOfBirth: string,
  nationality: string,
  cars: string,
): KnownDriver {
  const numbers = cars.split(' ').map((car) => {
    const [number = '', first, last = first] = car.replace('*', '').split(/[:-]/);
    return {
      number,
      firstSeason: 2000 + Number(first),
      lastSeason: 2000 + Number(last),
      isSpare: car.startsWith('*'),
    };
  });
  return { ergastId, code, firstName, lastName, dateOfBirth, nationality, cars: numbers };
}

// prettier-ignore
export const KNOWN_DRIVERS: KnownDriver[] = [
  driver('AIT', 'aitken', 'Jack', 'Aitken', '1995-09-23', 'British', '*89:20'),
  driver('ALB', 'albon', 'Alexander', 'Albon', '1996-03-23', 'Thai', '23:19-20 23:22-27'),
  driver('ALO', 'alonso', 'Fernando', 'Alonso', '1981-07-29', 'Spanish', '14:18 14:21-27'),
  driver('ANT', 'antonelli', 'Andrea Kimi', 'Antonelli', '2006-08-25', 'Italian', '12:24-27'),
  driver('BEA', 'bearman', 'Oliver', 'Bearman', '2005-05-08', 'British', '*38:24 *50:24 87:25-27'),
  driver('BOR', 'bortoleto', 'Gabriel', 'Bortoleto', '2004-10-14', 'Brazilian', '5:25-27'),
  driver('BOT', 'bottas', 'Valtteri', 'Bottas', '1989-08-28', 'Finnish', '77:18-24 77:26-27'),
  driver('CAM', 'rafael_camara', 'Rafael', 'Câmara', '2005-05-05', 'Brazilian', '*51:26-27'),
  driver('COL', 'colapinto', 'Franco', 'Colapinto', '2003-05-27', 'Argentine', '43:24-27'),
  driver('DEV', 'de_vries', 'Nyck', 'de Vries', '1995-02-06', 'Dutch', '*45:22 21:23'),
  driver('DOO', 'doohan', 'Jack', 'Doohan', '2003-01-20', 'Australian', '*61:24 7:25'),
  driver('ERI', 'ericsson', 'Marcus', 'Ericsson', '1990-09-02', 'Swedish', '9:18'),
  driver('FIT', 'pietro_fittipaldi', 'Pietro', 'Fittipaldi', '1996-06-25', 'Brazilian', '*51:20'),
  driver('GAS', 'gasly', 'Pierre', 'Gasly', '1996-02-07', 'French', '10:18-27'),
  driver('GIO', 'giovinazzi', 'Antonio', 'Giovinazzi', '1993-12-14', 'Italian', '99:19-21'),
  driver('GRO', 'grosjean', 'Romain', 'Grosjean', '1986-04-17', 'French', '8:18-20'),
  driver('HAD', 'hadjar', 'Isack', 'Hadjar', '2004-09-28', 'French', '6:25-27'),
  driver('HAM', 'hamilton', 'Lewis', 'Hamilton', '1985-01-07', 'British', '44:18-27'),
  driver('HAR', 'brendon_hartley', 'Brendon', 'Hartley', '1989-11-10', 'New Zealander', '28:18'),
  driver('HIR', 'ryo_hirakawa', 'Ryo', 'Hirakawa', '1994-03-07', 'Japanese', '*50:26'),
  driver('HUL', 'hulkenberg', 'Nico', 'Hülkenberg', '1987-08-19', 'German', '27:18-20 27:22-27'),
  driver('KUB', 'kubica', 'Robert', 'Kubica', '1984-12-07', 'Polish', '88:19 88:21'),
  driver('KVY', 'kvyat', 'Daniil', 'Kvyat', '1994-04-26', 'Russian', '26:19-20'),
  driver('LAT', 'latifi', 'Nicholas', 'Latifi', '1995-06-29', 'Canadian', '6:20-22'),
  driver('LAW', 'lawson', 'Liam', 'Lawson', '2002-02-11', 'New Zealander', '*40:23 30:24-27'),
  driver('LEC', 'leclerc', 'Charles', 'Leclerc', '1997-10-16', 'Monegasque', '16:18-27'),
  driver('LIN', 'arvid_lindblad', 'Arvid', 'Lindblad', '2007-08-08', 'British', '*36:25 41:26-27'),
  driver('MAG', 'kevin_magnussen', 'Kevin', 'Magnussen', '1992-10-05', 'Danish', '20:18-20 20:22-24'),
  driver('MAZ', 'mazepin', 'Nikita', 'Mazepin', '1999-03-02', 'Russian', '9:21'),
  driver('MSC', 'mick_schumacher', 'Mick', 'Schumacher', '1999-03-22', 'German', '47:21-22'),
  driver('NOR', 'norris', 'Lando', 'Norris', '1999-11-13', 'British', '4:19-25 1:26 4:27'),
  driver('OCO', 'ocon', 'Esteban', 'Ocon', '1996-09-17', 'French', '31:18 31:20-26'),
  driver('PER', 'perez', 'Sergio', 'Pérez', '1990-01-26', 'Mexican', '11:18-24 11:26-27'),
  driver('PIA', 'piastri', 'Oscar', 'Piastri', '2001-04-06', 'Australian', '81:23-27'),
  driver('RAI', 'raikkonen', 'Kimi', 'Räikkönen', '1979-10-17', 'Finnish', '7:18-21'),
  driver('RIC', 'ricciardo', 'Daniel', 'Ricciardo', '1989-07-01', 'Australian', '3:18-24'),
  driver('RUS', 'russell', 'George', 'Russell', '1998-02-15', 'British', '63:19-27'),
  driver('SAI', 'sainz', 'Carlos', 'Sainz', '1994-09-01', 'Spanish', '55:18-27'),
  driver('SAR', 'sargeant', 'Logan', 'Sargeant', '2000-12-31', 'American', '2:23-24'),
  driver('SIR', 'sirotkin', 'Sergey', 'Sirotkin', '1995-08-27', 'Russian', '35:18'),
  driver('STR', 'stroll', 'Lance', 'Stroll', '1998-10-29', 'Canadian', '18:18-27'),
  driver('TSU', 'tsunoda', 'Yuki', 'Tsunoda', '2000-05-11', 'Japanese', '22:21-26'),
  driver('VAN', 'vandoorne', 'Stoffel', 'Vandoorne', '1992-03-26', 'Belgian', '2:18'),
  driver('VER', 'max_verstappen', 'Max', 'Verstappen', '1997-09-30', 'Dutch', '33:18-21 1:22-25 3:26-27'),
  driver('VET', 'vettel', 'Sebastian', 'Vettel', '1987-07-03', 'German', '5:18-22'),
  driver('ZHO', 'zhou', 'Guanyu', 'Zhou', '1999-05-30', 'Chinese', '24:22-24'),
];

export const nameWords = memoize(
  (name: string | null): readonly string[] => fold(name ?? '').match(/\p{L}+/gu) ?? [],
);

/**
 * Whether a name is this person's. It accepts "Max VERSTAPPEN", "M. Verstappen", "Verstappen",
 * "Zhou Guanyu" and "Alex Albon", but does not take "Jos Verstappen" for Max.
 */
export function isNameOf(name: string, { firstName, lastName }: Person): boolean {
  const words = nameWords(name);
  const given = nameWords(firstName);
  const family = nameWords(lastName);
  const isGiven = (word: string): boolean =>
    word === 'jr' || given.some((one) => one.startsWith(word));
  return (
    family.length > 0 &&
    family.every((word) => words.includes(word)) &&
    words.every((word) => family.includes(word) || isGiven(word))
  );
}

export function driverWithId(ergastId: string | null): KnownDriver | undefined {
  return KNOWN_DRIVERS.find((known) => known.ergastId === ergastId);
}

const byCodeOrName = memoize(
  (text: string) =>
    KNOWN_DRIVERS.find((known) => known.code === text || isNameOf(text, known)) ?? null,
);

/**
 * Finds a driver by code or name. It finds none before timing data began, when the same codes and
 * names meant other people.
 */
export function driverCalled(text: string, season: number): KnownDriver | undefined {
  return season < FIRST_TIMED_SEASON ? undefined : (byCodeOrName(text) ?? undefined);
}

/**
 * Finds who drove with a car number in a season. A team's spare number identifies nobody in first
 * practice, where any young driver may run with it.
 */
export function driverInCar(
  carNumber: string,
  season: number,
  kind: SessionKind,
): KnownDriver | undefined {
  return KNOWN_DRIVERS.find(({ cars }) =>
    cars.some(
      (car) =>
        car.number === carNumber &&
        car.firstSeason <= season &&
        season <= car.lastSeason &&
        !(car.isSpare && kind === 'practice_1'),
    ),
  );
}

/** Whether a file calls a driver by the number of the car. */
export function isCarNumber(driver: string): boolean {
  return /^\d+$/.test(driver);
}
