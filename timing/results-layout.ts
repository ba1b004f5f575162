// One weekend's official lists in one file: what `fetch` writes from Jolpica's API, and `etl` reads.

export const WEEKEND_LISTS = ['qualifying', 'sprint', 'race', 'drivers', 'constructors'] as const;

export type WeekendList = (typeof WEEKEND_LISTS)[number];

/** The CSV header of each field. */
export const RESULT_HEADERS = {
  season: 'Season',
  round: 'Round',
  name: 'Grand_Prix',
  date: 'Race_Date',
  timeMs: 'Race_Time_UTC',
  isLastRound: 'Last_Round',
  circuitId: 'Circuit_Id',
  circuit: 'Circuit',
  location: 'Location',
  country: 'Country',
  longitude: 'Longitude',
  isProvisional: 'Provisional',
  list: 'List',
  positionOrder: 'Order',
  positionText: 'Position',
  driverId: 'Driver_Id',
  code: 'Code',
  firstName: 'First_Name',
  lastName: 'Last_Name',
  dateOfBirth: 'Date_Of_Birth',
  nationality: 'Nationality',
  teamId: 'Team_Id',
  team: 'Team',
  teamNationality: 'Team_Nationality',
  carNumber: 'Car_Number',
  grid: 'Grid',
  points: 'Points',
  wins: 'Wins',
  laps: 'Laps',
  raceTimeMs: 'Time',
  status: 'Status',
  fastestLap: 'Fastest_Lap',
  fastestLapRank: 'Fastest_Lap_Rank',
  fastestLapMs: 'Fastest_Lap_Time',
  fastestLapKph: 'Fastest_Lap_Speed',
  q1Ms: 'Q1',
  q2Ms: 'Q2',
  q3Ms: 'Q3',
} as const;
