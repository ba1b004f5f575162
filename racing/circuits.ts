import { indexBy } from '../common/collections.ts';
import { sameText } from '../common/text.ts';

export interface Circuit {
  ergastId: string | null;
  name: string | null;
  location: string | null;
  country: string | null;
}

/** A circuit of the timing era, as Ergast spells it. */
export interface KnownCircuit extends Circuit {
  ergastId: string;
  name: string;
  location: string;
  country: string;
  otherNames: string[];
}

function circuit(
  ergastId: string,
  name: string,
  location: string,
  country: string,
  ...otherNames: string[]
): KnownCircuit {
  return { ergastId, name, location, country, otherNames };
}

// prettier-ignore
export const KNOWN_CIRCUITS: KnownCircuit[] = [
  circuit('albert_park', 'Albert Park Grand Prix Circuit', 'Melbourne', 'Australia', 'Albert Park'),
  circuit('americas', 'Circuit of the Americas', 'Austin', 'USA', 'COTA'),
  circuit('bahrain', 'Bahrain International Circuit', 'Sakhir', 'Bahrain'),
  circuit('baku', 'Baku City Circuit', 'Baku', 'Azerbaijan'),
  circuit('catalunya', 'Circuit de Barcelona-Catalunya', 'Barcelona', 'Spain', 'Catalunya', 'Montmeló'),
  circuit('hockenheimring', 'Hockenheimring', 'Hockenheim', 'Germany'),
  circuit('hungaroring', 'Hungaroring', 'Budapest', 'Hungary'),
  circuit('imola', 'Autodromo Enzo e Dino Ferrari', 'Imola', 'Italy'),
  circuit('interlagos', 'Autódromo José Carlos Pace', 'São Paulo', 'Brazil', 'Interlagos'),
  circuit('istanbul', 'Istanbul Park', 'Istanbul', 'Turkey'),
  circuit('jeddah', 'Jeddah Corniche Circuit', 'Jeddah', 'Saudi Arabia'),
  circuit('losail', 'Losail International Circuit', 'Lusail', 'Qatar', 'Losail', 'Doha'),
  circuit('madring', 'Madring', 'Madrid', 'Spain'),
  circuit('marina_bay', 'Marina Bay Street Circuit', 'Marina Bay', 'Singapore'),
  circuit('miami', 'Miami International Autodrome', 'Miami', 'USA', 'Miami Gardens'),
  circuit('monaco', 'Circuit de Monaco', 'Monte Carlo', 'Monaco'),
  circuit('monza', 'Autodromo Nazionale di Monza', 'Monza', 'Italy'),
  circuit('mugello', 'Autodromo Internazionale del Mugello', 'Mugello', 'Italy'),
  circuit('nurburgring', 'Nürburgring', 'Nürburg', 'Germany'),
  circuit('portimao', 'Autódromo Internacional do Algarve', 'Portimão', 'Portugal', 'Algarve'),
  circuit('red_bull_ring', 'Red Bull Ring', 'Spielberg', 'Austria'),
  circuit('ricard', 'Circuit Paul Ricard', 'Le Castellet', 'France', 'Paul Ricard'),
  circuit('rodriguez', 'Autódromo Hermanos Rodríguez', 'Mexico City', 'Mexico', 'Hermanos Rodríguez'),
  circuit('sepang', 'Sepang International Circuit', 'Kuala Lumpur', 'Malaysia', 'Sepang', 'Malaysian'),
  circuit('shanghai', 'Shanghai International Circuit', 'Shanghai', 'China'),
  circuit('silverstone', 'Silverstone Circuit', 'Silverstone', 'UK'),
  circuit('sochi', 'Sochi Autodrom', 'Sochi', 'Russia'),
  circuit('spa', 'Circuit de Spa-Francorchamps', 'Spa', 'Belgium', 'Spa-Francorchamps', 'Francorchamps'),
  circuit('suzuka', 'Suzuka Circuit', 'Suzuka', 'Japan'),
  circuit('vegas', 'Las Vegas Strip Street Circuit', 'Las Vegas', 'USA', 'Vegas'),
  circuit('villeneuve', 'Circuit Gilles Villeneuve', 'Montreal', 'Canada', 'Gilles Villeneuve'),
  circuit('yas_marina', 'Yas Marina Circuit', 'Abu Dhabi', 'UAE', 'Yas Marina', 'Yas Island'),
  circuit('zandvoort', 'Circuit Park Zandvoort', 'Zandvoort', 'Netherlands'),
];

const BY_ID = indexBy(KNOWN_CIRCUITS, ({ ergastId }): string | null => ergastId);

export function knownCircuit(ergastId: string | null): KnownCircuit | undefined {
  return BY_ID.get(ergastId);
}

/** A circuit's or a town's name, with the others that we know for that circuit. */
export function namesOfPlace(place: string): string[] {
  const known = KNOWN_CIRCUITS.find(
    ({ name, location }) => sameText(name, place) || sameText(location, place),
  );
  return [place, ...(known?.otherNames ?? [])];
}

/** What people call a circuit: its name, its town, and the like. Not its country, which may have several. */
export function namesOf({ ergastId, name, location }: Circuit): string[] {
  const known = knownCircuit(ergastId);
  const usual = known ? [known.name, known.location, ...known.otherNames] : [];
  return [name, location, ...usual].filter((one) => one !== null);
}
