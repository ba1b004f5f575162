// What the side files know of a driver, a team or a Grand Prix. The nearest file that knows wins.
import { fillUnknown, isKnown, minBy, unique } from '../../../../common/collections.ts';
import { fold } from '../../../../common/text.ts';
import { isoDate } from '../../../../common/time.ts';
import { NOBODY, type Person } from '../../../../racing/drivers.ts';
import { grandPrixId } from '../../../../racing/grand-prix-names.ts';
import { teamId } from '../../../../racing/teams.ts';
import { colourOf } from '../../../../timing/laps/entrants.ts';
import type { GrandPrixDetails } from '../../../dimensions/grand-prix.ts';
import type { TeamDetails } from '../../../dimensions/team.ts';
import { settledMs } from '../../../read/dates.ts';
import type { InputFile } from '../../../read/input-file.ts';
import type { Input } from '../../../read/input.ts';
import type { IssueLog } from '../../../read/issues.ts';
import type { Fields, Layout, RecordOf } from '../../../read/layout.ts';
import type { CsvTable } from '../../../read/table-body.ts';
import { fastf1Results } from '../layouts/fastf1.ts';
import { OPENF1_FILES } from '../layouts/openf1.ts';
import { driversFile, grandsPrixFile, teamsFile } from '../layouts/side-files.ts';

/** The youngest driver to have raced did so in the year that he turned 18. */
const YOUNGEST_AGE = 18;

export class SideFiles {
  private readonly input: Input;
  private readonly laps: InputFile;
  private readonly log: IssueLog;
  private readonly tables = new Map<Layout, unknown>();

  constructor(input: Input, laps: InputFile, log: IssueLog) {
    this.input = input;
    this.laps = laps;
    this.log = log;
  }

  /** Who the side files say has a code. */
  driver(code: string, season: number): Person {
    const listed = this.rows(driversFile, (row) => row.code === code).map(
      ({ firstName, lastName, dateOfBirth, nationality, ergastId }) => ({
        code,
        firstName,
        lastName,
        dateOfBirth: dateOfBirth && isoDate(settledMs(dateOfBirth)),
        nationality,
        ergastId,
      }),
    );
    // Of two people with one code, it is the younger who has it once he is old enough to race.
    const holder = minBy(listed, ({ dateOfBirth }) => {
      const age = season - Number(dateOfBirth?.slice(0, 4) ?? 0);
      return age < YOUNGEST_AGE ? 10_000 - age : age;
    });
    const entered = [
      ...this.rows(fastf1Results, (row) => row.code === code),
      ...this.rows(OPENF1_FILES.drivers, (row) => row.code === code),
    ];
    return entered.reduce<Person>(
      (person, row) => fillUnknown(person, row),
      holder ?? { ...NOBODY, code },
    );
  }

  team(name: string): TeamDetails {
    const id = teamId(name);
    const rows = this.rows(teamsFile, (row) => teamId(row.name) === id);
    const [result] = this.rows(fastf1Results, (row) => row.team === name);
    const [named] = this.rows(OPENF1_FILES.drivers, (row) => row.team === name);
    return {
      name,
      nationality: rows.map((row) => row.nationality).find(isKnown) ?? null,
      ergast_id: rows.map((row) => row.ergastId).find(isKnown) ?? result?.teamErgastId ?? null,
      colour:
        rows.map((row) => row.colour).find(isKnown) ??
        result?.teamColour ??
        colourOf(named?.colour ?? null)?.toUpperCase() ??
        null,
    };
  }

  /** `names` are all that the weekend goes by. */
  grandPrix(name: string, names: readonly string[], season: number): GrandPrixDetails {
    const ids = [name, ...names].map(grandPrixId);
    let rows = this.rows(
      grandsPrixFile,
      (row) => ids.includes(grandPrixId(row.name)) && (row.season ?? season) === season,
    );
    const circuits = unique(
      rows
        .map(({ circuit }) => circuit)
        .filter(isKnown)
        .map(fold),
    );
    if (circuits.length > 1) {
      this.log.warn(
        `${rows[0]?.file.path} gives ${name} more than one circuit, so it has none. Add a Season column to that file.`,
      );
      rows = [];
    }
    const known = <Name extends keyof (typeof rows)[number]>(
      field: Name,
    ): (typeof rows)[number][Name] | null => rows.map((row) => row[field]).find(isKnown) ?? null;
    return {
      name,
      circuit: known('circuit'),
      country: known('country'),
      location: known('location'),
      lap_length_m: known('lapLengthM'),
      total_laps: known('totalLaps'),
      circuit_ergast_id: known('ergastId'),
    };
  }

  private rows<Declared extends Fields>(
    layout: Layout<Declared>,
    test: (row: RecordOf<Declared>) => boolean,
  ): RecordOf<Declared>[] {
    if (!this.tables.has(layout)) this.tables.set(layout, this.input.nearest(layout, this.laps));
    const tables = this.tables.get(layout) as CsvTable<Declared>[];
    for (const { rows } of tables) {
      const found = rows.filter(test);
      if (found.length > 0) return found;
    }
    return [];
  }
}
