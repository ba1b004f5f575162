import { memberInfo, type MemberInfo } from '../model/describe.ts';
import type { Described, DimensionType } from '../model/model.ts';

type More = Partial<Described> & { type?: DimensionType };

const column = (name: string, title: string, description: string, more: More = {}): MemberInfo =>
  memberInfo(name, { title, description, ...more });

/** A pair of columns: `name` for the first lap, and `other_name` for the second. */
const both = (name: string, title: string, what: string, more?: More): MemberInfo[] => [
  column(name, title, `${what}, of the first lap.`, more),
  column(`other_${name}`, `${title}, other lap`, `${what}, of the second lap.`, more),
];

const GAP: More = { unit: 's', format: 'gap' };
const METRES: More = { unit: 'm' };
const FLAG: More = { type: 'boolean' };

export const STRETCH_COLUMNS = [
  column('stretch', 'Stretch', 'A straight, or one of our corners: C1, C2 and so on.', {
    type: 'text',
  }),
  column(
    'corner',
    'Corner',
    'Our number of the corner, as in the corners cube. It is not the official one.',
  ),
  column('corner_class', 'Class', 'By its apex speed.', { type: 'text' }),
  column('from_m', 'From', 'Where it begins.', METRES),
  column('to_m', 'To', 'Where it ends.', METRES),
  column('apex_m', 'Apex', "Where a corner's apex is.", METRES),
  column('time_lost', 'Time lost', "The second lap's time in it, minus the first's.", GAP),
  column('gap', 'Gap', 'The gap at its end.', GAP),
  ...both('speed_kph', 'Speed', 'The apex speed of a corner, or the top speed of a straight', {
    unit: 'km/h',
  }),
];

export const STEP_COLUMNS = [
  column('distance_m', 'Distance', 'From the line, on the first lap.', METRES),
  column('gap', 'Gap', "The second lap's time to here, minus the first's.", GAP),
  ...both('speed_kph', 'Speed', 'Speed', { unit: 'km/h' }),
  ...both('throttle_pct', 'Throttle', 'Throttle', { unit: '%' }),
  ...both('brake', 'Brake', 'Whether the brake is on', FLAG),
  ...both('gear', 'Gear', 'Gear'),
  ...both('rpm', 'RPM', 'Engine speed', { unit: 'rpm' }),
  ...both('drs', 'DRS', 'Whether DRS is open', FLAG),
  column('x_m', 'X', 'Position of the first lap.', METRES),
  column('y_m', 'Y', 'Position of the first lap.', METRES),
  column('time', 'Time', "The first lap's time to here.", { unit: 's', format: 'time' }),
  column(
    'is_estimate',
    'Estimate',
    'Whether either lap has a hole here, across which the gap is estimated.',
    FLAG,
  ),
  column('sector_line', 'Sector line', 'The sector that ends here, where the gap is exact.'),
];
