import { expect, test } from 'vitest';
import { entriesOf } from '../../web/search/entries.ts';
import { searchAmong } from '../../web/search/rank.ts';

const one = (name, season, races, ...other_names) => ({
  member: name,
  name,
  last_name: name.split(' ').at(-1),
  other_names,
  seasons: [season],
  races,
});
const weekend = (season, name, location, country, official = ['race']) => ({
  season,
  grand_prix: `${name} Grand Prix`,
  circuit: null,
  location,
  country,
  official,
  timed: [],
  traced: [],
});

const search = searchAmong(
  entriesOf(
    {
      drivers: [
        one('Juan Fangio', 1951, 51, 'juan-manuel-fangio'),
        one('Nino Farina', 1950, 34),
        one('Giuseppe Rossi', 1960, 90),
        one('Jyrki Järvilehto', 1991, 70),
        one('Carlos Sainz', 2023, 200, 'SAI', 'carlos-sainz-jr'),
        one('Graham Hill', 1962, 179),
        one('Damon Hill', 1996, 122),
        one('Nyck de Vries', 2023, 11),
        one('Jean-Éric Vergne', 2013, 58),
        one('Søren Holm', 1970, 1),
      ],
      teams: [
        one('Lotus', 1965, 493, 'team_lotus'),
        one('Lotus F1 Team', 2012, 77),
        one('Lotus Racing', 2010, 38),
        one('Haas F1 Team', 2023, 200),
      ],
    },
    [
      weekend(2008, 'Brazilian', 'São Paulo', 'Brazil'),
      weekend(2021, 'Italian', 'Monza', 'Italy'),
      weekend(2021, 'Emilia Romagna', 'Imola', 'Italy'),
      weekend(2021, 'São Paulo', 'São Paulo', 'Brazil'),
      weekend(2023, 'Italian', 'Monza', 'Italy', []),
    ],
  ),
);

test.each([
  ['Juan Manuel Fangio', ['Juan Fangio']],
  ['Giuseppe Farina', ['Nino Farina']],
  ['Lehto', ['Jyrki Järvilehto']],
  ['Carlos Sainz Junior', ['Carlos Sainz']],
  ['sai', ['Carlos Sainz']],
  ['Team Lotus', ['Lotus', 'Lotus F1 Team', 'Lotus Racing']],
  ['hill', ['Graham Hill', 'Damon Hill']],
  ['d hill', ['Damon Hill', 'Graham Hill']],
  ['hill 96', ['Damon Hill']],
  ['devries', ['Nyck de Vries']],
  ['jean eric', ['Jean-Éric Vergne']],
  ['soren', ['Søren Holm']],
  ['fnagio', ['Juan Fangio']],
  ['2021 monza', ['2021 Italian Grand Prix']],
  ['monza', ['2021 Italian Grand Prix', '2023 Italian Grand Prix']],
  ['italy 2021', ['2021 Italian Grand Prix', '2021 Emilia Romagna Grand Prix']],
  ['brazil 08', ['2008 Brazilian Grand Prix']],
  ['Brazilian GP 2021', ['2021 São Paulo Grand Prix']],
  ['2023', ['2023 Italian Grand Prix']],
  ['Atlantis Grand Prix 2021', []],
  ['monza 1999', []],
  [' - ', []],
])('"%s" finds %j', (text, titles) => {
  expect(search(text).map(({ title }) => title)).toEqual(titles);
});

test('tells namesakes apart by their years, and marks a race that is not loaded', () => {
  expect([...search('hill'), ...search('monza')].map(({ detail }) => detail)).toEqual([
    'driver, 1962',
    'driver, 1996',
    'Monza',
    'Monza, not loaded',
  ]);
});
