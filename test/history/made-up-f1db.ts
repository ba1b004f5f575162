// A made-up release of F1DB's, of the same world as the made-up dump, and one race further.
import { F1DB_TABLES, f1dbFileName } from '../../racing/f1db-tables.ts';

const ENTRY =
  'raceId,positionDisplayOrder,positionText,driverId,constructorId,engineManufacturerId,tyreManufacturerId';
const RESULTS = `${ENTRY},gridPositionNumber,points,laps,timeMillis,reasonRetired,polePosition,fastestLap,grandSlam,driverOfTheDay`;

const TABLES = {
  circuits: 'id,fullName,placeName,countryId,longitude\nring,The Test Ring,Testville,testland,-115',
  constructors:
    'id,name,fullName,countryId\nolden,Olden,Olden Cars,testland\nnewer,Newer,Newer Cars,testland\nred-bull,Red Bull,Red Bull Racing,testland',
  'constructors-chronology': `parentConstructorId,constructorId,yearFrom,yearTo
olden,olden,1950,1960
olden,newer,2023,
newer,olden,1950,1960
newer,newer,2023,`,
  countries: 'id,name,demonym\ntestland,Testland,Testish',
  drivers: `id,firstName,lastName,abbreviation,dateOfBirth,nationalityCountryId
test-elder,Test,Elder,ELD,1920-02-02,testland
test-twin,Test,Twin,TWI,1921-01-01,testland
test-twin-jr,T.,Twin Jr.,TWI,1922-01-01,testland
test-younger,Test,Younger,AAA,1999-01-01,testland
test-other,Test,Other,BBB,1998-01-01,testland
test-third,Test,Third,CCC,1997-01-01,testland
test-tester,Test,Tester,TES,1996-01-01,testland`,
  'engine-manufacturers': 'id,name\nvroom,Vroom',
  'tyre-manufacturers': 'id,name\nround,Round',
  'grands-prix': 'id,fullName\nold,Old Grand Prix\ntest,Test Grand Prix\nnight,Night Grand Prix',
  races: `id,year,round,date,time,grandPrixId,circuitId,circuitLayoutId,courseLength,turns
7,1955,1,1955-05-01,,old,ring,ring-1,7.5,9
8,2023,1,2023-03-19,15:00,test,ring,ring-2,5.123,14
9,2023,2,2023-11-19,06:00,night,ring,ring-2,5.123,14`,
  'races-race-results': `${RESULTS}
7,1,1,test-elder,olden,vroom,round,1,4,50,7200000,,true,true,false,
7,2,1,test-twin,olden,vroom,round,,4,,,,false,false,false,
7,3,2,test-twin-jr,olden,vroom,round,4,6,50,7201500,,false,false,false,
7,4,DNF,test-elder,olden,vroom,round,2,,9,,Spin,false,false,false,
8,1,1,test-younger,red-bull,vroom,round,,12.5,2,180210,,false,true,false,true
8,2,DNF,test-other,red-bull,vroom,round,1,,2,,Gearbox,true,false,false,false
9,1,1,test-younger,red-bull,vroom,round,1,25,9,900000,,true,true,true,false
9,2,2,test-third,newer,vroom,round,2,18,9,900250,,false,false,false,true
9,3,DNS,test-other,red-bull,vroom,round,3,,,,,false,false,false,false`,
  'races-sprint-race-results': RESULTS,
  'races-qualifying-results': `${ENTRY},timeMillis,q1Millis,q2Millis,q3Millis
7,1,1,test-elder,olden,vroom,round,100000,,,
7,2,2,test-twin-jr,olden,vroom,round,101000,,,`,
  'races-fastest-laps': `${ENTRY},lap,timeMillis\n8,1,1,test-younger,red-bull,vroom,round,1,90100`,
  'races-pit-stops': `${ENTRY},stop,lap,timeMillis\n9,1,1,test-younger,red-bull,vroom,round,1,4,21000`,
  'races-driver-standings': `raceId,positionText,driverId,points,championshipWon
7,1,test-twin-jr,6,true
8,1,test-younger,12.5,false
9,1,test-younger,37.5,true
9,2,test-third,18,false`,
  'races-constructor-standings': `raceId,positionText,constructorId,engineManufacturerId,points,championshipWon
9,1,red-bull,vroom,37.5,true
9,2,newer,vroom,18,false
9,3,newer,other,0,false`,
};

export const RELEASE = {
  ...Object.fromEntries(F1DB_TABLES.map((table) => [f1dbFileName(table), `${TABLES[table]}\n`])),
  'f1db-seasons.csv': 'year\n1955\n2023\n',
};
