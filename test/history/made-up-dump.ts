// A made-up Ergast dump: one finished season with a shared drive, and one that is still running.
export const DUMP = {
  'circuits.csv':
    'circuitId,circuitRef,name,location,country,lng\n1,test,Test Ring,São Teste,USA,-115\n',
  'races.csv': `raceId,year,round,circuitId,name,date,time,url,sprint_date
1,1955,1,1,Old Grand Prix,1955-05-01,\\N,u,\\N
2,2023,1,1,Test Grand Prix,2023-03-19,15:00:00,u,\\N
3,2023,2,1,Night Grand Prix,2023-11-19,06:00:00,u
`,
  'drivers.csv': `driverId,driverRef,code,forename,surname,dob,nationality
1,elder,AAA,Test,Elder,1920-01-01,Testish
2,twin_1,\\N,Test,Twin,1921-01-01,Testish
3,twin_2,\\N,Test,Twin,1922-01-01,Testish
4,younger,AAA,Test,Younger,1999-01-01,Testish
5,other,BBB,Test,Other,1998-01-01,Testish
`,
  'constructors.csv':
    'constructorId,constructorRef,name,nationality\n1,red_bull,Red Bull,Austrian\n2,old,Old &amp; Co,Testish\n',
  'status.csv': 'statusId,status\n1,Finished\n2,Engine\n3,Retired\n',
  'results.csv': `resultId,raceId,driverId,constructorId,grid,position,positionText,positionOrder,points,laps,fastestLapSpeed,statusId
1,1,1,2,1,1,1,1,4,50,\\N,1
2,1,2,2,1,1,1,1,4,50,\\N,1
3,1,1,2,2,\\N,R,3,0,9,\\N,2
4,1,3,2,3,2,2,2,6,50,\\N,1
5,2,4,1,0,1,1,1,12.5,2,\\N,1
6,2,5,1,1,2,R,2,0,2,\\N,3
`,
  'lap_times.csv':
    'raceId,driverId,lap,position,milliseconds\n2,4,2,1,90110\n2,4,1,2,90100\n2,5,1,1,90350\n2,5,2,2,99999\n',
  'driver_standings.csv':
    'driverStandingsId,raceId,driverId,points,positionText,wins\n1,1,3,6,1,0\n2,2,4,12.5,1,1\n',
};

/** A dump in which one driver wins each of `races`, which are [season, round, name, date]. */
export function calendarDump(races) {
  const table = (header, row) =>
    `${[header, ...races.map((race, before) => row(before + 1, ...race))].join('\n')}\n`;
  return {
    'circuits.csv': table(
      'circuitId,circuitRef,name,location,country',
      (id, _, round) => `${id},ring_${round},Test Ring ${round},Testville,Testland`,
    ),
    'races.csv': table('raceId,year,round,circuitId,name,date', (id, season, round, name, date) => [
      id,
      season,
      round,
      id,
      name,
      date,
    ]),
    'drivers.csv':
      'driverId,driverRef,code,forename,surname,dob,nationality\n1,norris,NOR,Lando,Norris,1999-11-13,British\n',
    'constructors.csv': 'constructorId,constructorRef,name,nationality\n1,test,Test Team,Testish\n',
    'status.csv': DUMP['status.csv'],
    'results.csv': table(
      'resultId,raceId,driverId,constructorId,grid,position,positionText,positionOrder,points,laps,fastestLapSpeed,statusId',
      (id) => `${id},${id},1,1,1,1,1,1,25,4,\\N,1`,
    ),
    'driver_standings.csv': table(
      'driverStandingsId,raceId,driverId,points,positionText,wins',
      (id) => `${id},${id},1,${25 * id},1,${id}`,
    ),
  };
}
