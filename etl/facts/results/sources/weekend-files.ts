// Reads the results files of single weekends, which `fetch` writes from Jolpica's API.
import { groupBy } from '../../../../common/collections.ts';
import { isoDate } from '../../../../common/time.ts';
import {
  factQualifying,
  factResult,
  factStanding,
} from '../../../../schema/tables/history-facts.ts';
import { UNKNOWN_KEY } from '../../../../schema/tables/shared-dimensions.ts';
import { careerOf, resolveDriver } from '../../../dimensions/driver.ts';
import type { Star } from '../../../dimensions/star.ts';
import { rebrandedName, resolveTeam } from '../../../dimensions/team.ts';
import { settledMs } from '../../../read/dates.ts';
import type { Input } from '../../../read/input.ts';
import type { IssueLog } from '../../../read/issues.ts';
import type { RecordOf } from '../../../read/layout.ts';
import { weekendResults } from '../layouts/weekend-results.ts';
import type { EntryKeys } from '../rules/keys.ts';
import { classifiedPosition } from '../rules/outcome.ts';
import { qualifyingRow, resultRows, standingRow } from '../rules/rows.ts';
import type { SourceList, SourceResults, SourceWeekend } from '../source-results.ts';
import { setAside } from './by-race.ts';
import { listingOf } from './listing.ts';

type ResultsLine = RecordOf<typeof weekendResults.fields>;

function keysOf(row: ResultsLine, star: Star): EntryKeys {
  const { season, driverId, teamId, dateOfBirth } = row;
  const person = {
    ...row,
    ergastId: driverId,
    dateOfBirth: dateOfBirth && isoDate(settledMs(dateOfBirth)),
  };
  const name = rebrandedName(teamId, season) ?? row.team ?? teamId;
  const team = name !== null && {
    name,
    nationality: row.teamNationality,
    ergast_id: teamId,
    colour: null,
  };
  return {
    driver_key:
      row.list === 'constructors'
        ? UNKNOWN_KEY
        : resolveDriver(star.drivers, person, careerOf([season])).driver_key,
    team_key: team
      ? resolveTeam(star.teams, team, { season, hasTiming: false }).team_key
      : UNKNOWN_KEY,
  };
}

/** Sets aside the rows that have no driver or team id, or repeat an id within their list. */
function sound(rows: readonly ResultsLine[], log: IssueLog): ResultsLine[] {
  const seen = new Map<string, ResultsLine>();
  return rows.filter((row) => {
    const id = row.list === 'constructors' ? row.teamId : row.driverId;
    const earlier = seen.get(`${row.list} ${id}`);
    if (id === null)
      setAside(log, row, 'the row names nobody. Fill in its id, or fetch the weekend again.');
    else if (earlier)
      setAside(log, row, `the row is a duplicate of line ${earlier.line}. Remove the wrong one.`);
    else seen.set(`${row.list} ${id}`, row);
    return id !== null && !earlier;
  });
}

function weekendOf(first: ResultsLine, rows: readonly ResultsLine[], star: Star): SourceWeekend {
  const of = (...lists: ResultsLine['list'][]): ResultsLine[] =>
    rows.filter(({ list }) => lists.includes(list));
  function lists(): SourceList[] {
    const keys = new Map(rows.map((row) => [row, keysOf(row, star)]));
    const keyed = (row: ResultsLine): EntryKeys => keys.get(row) as EntryKeys;
    const results = (kind: 'race' | 'sprint'): SourceList => ({
      table: factResult,
      kind,
      origins: of(kind),
      rows: () =>
        resultRows(
          of(kind).map((row) => ({ ...row, timeMs: row.raceTimeMs })),
          kind === 'race',
          (row) => ({
            ...keyed(rows.find(({ line }) => line === row.line) as ResultsLine),
            status: row.status,
          }),
        ),
    });
    const standings = of('drivers', 'constructors');
    return [
      results('race'),
      results('sprint'),
      {
        table: factQualifying,
        kind: 'qualifying',
        origins: of('qualifying'),
        rows: () =>
          of('qualifying').map((row) =>
            qualifyingRow({ ...row, position: classifiedPosition(row.positionText) }, keyed(row)),
          ),
      },
      {
        table: factStanding,
        kind: 'race',
        origins: standings,
        rows: () =>
          standings.map((row) => standingRow(row, keyed(row), first.isLastRound ?? false)),
      },
    ];
  }
  const dates = {
    qualifyingDate: null,
    qualifyingTimeMs: null,
    sprintDate: null,
    sprintTimeMs: null,
  };
  const circuit =
    first.circuit === null
      ? undefined
      : { ...first, reference: first.circuitId, name: first.circuit };
  return {
    listing: listingOf({ ...first, ...dates }, circuit, {
      wasRun: of('race').length > 0,
      hasSprint: of('sprint').length > 0,
    }),
    origin: first,
    lists,
  };
}

export function readWeekendFiles(input: Input, star: Star, log: IssueLog): SourceResults[] {
  const weekends = input
    .of(weekendResults)
    .flatMap(({ rows }) => [...groupBy(rows, ({ season, round }) => `${season} ${round}`).values()])
    .map((rows) => weekendOf(rows[0], sound(rows, log), star));
  return weekends.length > 0 ? [{ source: 'jolpica', weekends }] : [];
}
