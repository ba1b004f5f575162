// The small files that stand beside laps.csv in the six-file layout. identify/ has the calendar's.
import {
  DRIVER_HEADERS,
  GRAND_PRIX_HEADERS,
  TEAM_HEADERS,
  TRACK_STATUS_HEADERS,
} from '../../../../timing/csv-layout.ts';
import { decimal, text, whole } from '../../../read/cells.ts';
import { writtenDate } from '../../../read/dates.ts';
import { field, required, type Layout } from '../../../read/layout.ts';
import { colour, driverCode } from '../../../read/racing-cells.ts';

export const driversFile = {
  name: 'drivers',
  role: 'side',
  marks: [[DRIVER_HEADERS.firstName, DRIVER_HEADERS.lastName]],
  fields: {
    code: required(driverCode, DRIVER_HEADERS.code),
    firstName: field(text, DRIVER_HEADERS.firstName),
    lastName: field(text, DRIVER_HEADERS.lastName),
    dateOfBirth: field(writtenDate, DRIVER_HEADERS.dateOfBirth),
    nationality: field(text, DRIVER_HEADERS.nationality),
    ergastId: field(text, DRIVER_HEADERS.ergastId),
  },
} satisfies Layout;

export const teamsFile = {
  name: 'teams',
  role: 'side',
  marks: [[TEAM_HEADERS.ergastId, TEAM_HEADERS.nationality]],
  fields: {
    name: required(text, TEAM_HEADERS.name),
    nationality: field(text, TEAM_HEADERS.nationality),
    ergastId: field(text, TEAM_HEADERS.ergastId),
    colour: field(colour, TEAM_HEADERS.colour),
  },
} satisfies Layout;

export const grandsPrixFile = {
  name: 'Grands Prix',
  role: 'side',
  marks: [[GRAND_PRIX_HEADERS.circuit]],
  fields: {
    name: required(text, GRAND_PRIX_HEADERS.name),
    circuit: field(text, GRAND_PRIX_HEADERS.circuit),
    country: field(text, GRAND_PRIX_HEADERS.country),
    location: field(text, GRAND_PRIX_HEADERS.location),
    lapLengthM: field(decimal(500, 30_000), GRAND_PRIX_HEADERS.lapLengthM),
    totalLaps: field(whole(1, 1000), GRAND_PRIX_HEADERS.totalLaps, 'Laps'),
    ergastId: field(text, GRAND_PRIX_HEADERS.ergastId),
    season: field(whole(0), GRAND_PRIX_HEADERS.season),
  },
} satisfies Layout;

/** Recognised so that it is not reported as foreign. F1's codes are fixed, so it adds nothing. */
export const trackStatusFile = {
  name: 'track statuses',
  role: 'side',
  marks: [[TRACK_STATUS_HEADERS.code]],
  fields: { status: field(text, TRACK_STATUS_HEADERS.status) },
} satisfies Layout;
