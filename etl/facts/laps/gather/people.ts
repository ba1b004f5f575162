// Who drove: a code, a car number, a name and Ergast's id are four ways to say one person.
import { fillUnknown, groupBy, isKnown, unique } from '../../../../common/collections.ts';
import {
  driverCalled,
  driverInCar,
  driverWithId,
  isCarNumber,
  nameWords,
  NOBODY,
  type Person,
} from '../../../../racing/drivers.ts';
import { nameOf } from '../../../identify/identify.ts';
import type { IssueLog } from '../../../read/issues.ts';
import type { SourceLap } from '../layouts/laps.ts';
import type { TimedSession } from '../sessions/find-sessions.ts';
import type { SideFiles } from './side-files.ts';

export interface PersonLaps {
  person: Person;
  laps: SourceLap[];
}

interface Labelled extends PersonLaps {
  /** What the files call the driver. */
  label: string;
  carNumber: string | null;
  /** Whether the driver is in racing/drivers.ts. */
  isInRoster: boolean;
}

function named(fullName: string): Person {
  const [, firstName = null, lastName = fullName] = /^(\S+) (.+)$/s.exec(fullName) ?? [];
  return { ...NOBODY, firstName, lastName };
}

/** What the files say of a driver, going by the form of the label where there is no side file. */
function described(
  label: string,
  laps: readonly SourceLap[],
  sideFiles: SideFiles,
  season: number,
): Person {
  const first = (field: 'ergastId' | 'driverName'): string | null =>
    laps.find(({ [field]: text }) => text !== null && !isCarNumber(text))?.[field] ?? null;
  const id = first('ergastId');
  const name = first('driverName');
  const listed = sideFiles.driver(label, season);
  const ergastId = id && /^[a-z]/.test(id) ? id : null;
  const isId = /^[a-z][a-z_-]{3,}$/.test(label) || label === ergastId?.toUpperCase();
  const isName = /^\p{L}[\p{L}.,'’-]*( [\p{L}.,'’-]+)+$/u.test(label);
  if (listed.lastName === null && listed.ergastId === null) {
    if (isId) return { ...NOBODY, ergastId: ergastId ?? label };
    if (isName) return { ...named(label), ergastId };
  }
  return fillUnknown(listed, { ...(name?.includes(' ') && named(name)), ergastId });
}

function knownAs(person: Person, season: number): Person | undefined {
  const { ergastId, code, firstName, lastName } = person;
  if (ergastId !== null)
    return driverWithId(ergastId) ?? (code === null ? driverCalled(ergastId, season) : undefined);
  const byName =
    lastName === null
      ? undefined
      : driverCalled([firstName, lastName].filter(isKnown).join(' '), season);
  const byCode = driverCalled(code ?? '', season);
  // A side file may give a real code to somebody else.
  const words = nameWords([firstName, lastName].join(' '));
  const fits =
    lastName === null || nameWords(byCode?.lastName ?? null).some((word) => words.includes(word));
  return (firstName !== null || code === null ? byName : undefined) ?? (fits ? byCode : undefined);
}

function labelled(
  label: string,
  laps: SourceLap[],
  { event }: TimedSession,
  sideFiles: SideFiles,
): Labelled {
  const { season, known: isRealWeekend } = event.weekend;
  // Ergast's own numbers for its drivers are not those on the cars.
  const isNumber = isCarNumber(label) && laps[0]?.ergastId !== label;
  // Most files say no more of a driver than the label.
  const telling = laps.filter(
    (lap) => (lap.driverNumber ?? lap.ergastId ?? lap.driverName) !== null,
  );
  const carNumber = isNumber
    ? label
    : (telling.find((lap) => lap.driverNumber)?.driverNumber ?? null);
  const person = described(label, telling, sideFiles, season);
  const byNumber =
    isNumber && isRealWeekend && person.lastName === null && person.ergastId === null;
  const known =
    knownAs(person, season) ?? (byNumber ? driverInCar(label, season, event.kind) : undefined);
  return { label, laps, carNumber, person: known ?? person, isInRoster: known !== undefined };
}

/** Several labels on one car are one person, unless two of them are codes or known to be two people. */
function inOneCar(drives: readonly [Labelled, ...Labelled[]]): PersonLaps | null {
  const codes = unique(
    drives.map(({ person }) => person.code).filter((code) => code !== null && !isCarNumber(code)),
  );
  const names = unique(
    drives
      .map(({ person }) => person.lastName)
      .filter(isKnown)
      .map((name) => nameWords(name).at(-1)),
  );
  if (codes.length > 1 || names.length > 1) return null;
  const person =
    drives.find((drive) => drive.isInRoster)?.person ??
    drives.reduce((all, drive) => fillUnknown(all, drive.person), {
      ...NOBODY,
      code: codes[0] ?? null,
    });
  return { person, laps: drives.flatMap(({ laps }) => laps) };
}

/**
 * A support series can overwrite the feed's list of drivers, as in Hungary 2023. Among real
 * drivers, a code that never raced, on the car of one who is otherwise missing, is that driver.
 */
function byCar(drive: Labelled, all: readonly Labelled[], { event }: TimedSession): Labelled {
  const { carNumber, person, isInRoster } = drive;
  if (isInRoster || carNumber === null || person.ergastId !== null || !event.weekend.known)
    return drive;
  const usual = driverInCar(carNumber, event.weekend.season, event.kind);
  const isMissing = usual && !all.some((other) => other.person === usual);
  return isMissing && all.some((other) => other.isInRoster)
    ? { ...drive, person: usual, isInRoster: true }
    : drive;
}

function warnOfCodes(drives: readonly Labelled[], log: IssueLog): void {
  const miscoded = drives.filter(
    ({ label, person, isInRoster }) =>
      isInRoster &&
      /^[A-Z]{3}$/.test(label) &&
      person.code !== label &&
      person.ergastId !== label.toLowerCase(),
  );
  for (const [path, ofFile] of groupBy(miscoded, ({ laps }) => laps[0]?.file.path)) {
    const pairs = ofFile.map(({ label, person }) => `${label} for ${person.code}`);
    log.warn(
      `${path} has ${pairs.join(', ')}, going by id, name or car. The drivers keep their own codes.`,
    );
  }
}

/** The laps of each person in a session. */
export function drivesOf(session: TimedSession, sideFiles: SideFiles, log: IssueLog): PersonLaps[] {
  const all = [...groupBy(session.laps, ({ driver }) => driver)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([label, laps]) => labelled(label, laps, session, sideFiles))
    .map((drive, _, others) => byCar(drive, others, session));
  warnOfCodes(all, log);
  const drives = [...groupBy(all, (drive) => drive.carNumber ?? drive)].flatMap(
    ([car, sharing]): PersonLaps[] => {
      const one = sharing.length === 1 ? sharing[0] : inOneCar(sharing);
      if (!one)
        log.warn(
          `In ${nameOf(session.event)}, car ${car as string} has more than one driver: ${sharing.map(({ label }) => label).join(', ')}.`,
        );
      return one ? [one] : sharing;
    },
  );
  if (drives.some(({ person }) => isCarNumber(person.code ?? ''))) {
    log.warn(
      `${session.tables[0].file.path} has car numbers that f1dw knows no drivers of, so they are loaded as drivers of their own. Put FastF1's results or OpenF1's drivers beside it.`,
    );
  }
  return drives;
}
