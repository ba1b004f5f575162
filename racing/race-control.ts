// What race control's messages mean, going by their wording. One that fits none is `other`.

const CATEGORIES = {
  // "PENALTY SERVED" repeats the penalty, and an incident can be about serving one.
  penalty_served: /PENALTY SERVED/,
  penalty: /PENALTY FOR CAR \d/,
  no_action: /NO FURTHER (ACTION|INVESTIGATION)/,
  investigation: /UNDER INVESTIGATION|WILL BE INVESTIGATED/,
  incident: /\bNOTED\b/,
  deleted_lap: /^CAR \d+ .*\b(DELETED|REINSTATED)\b/,
  blue_flag: /^(WAVED )?BLUE FLAG/,
  warning: /^BLACK AND WHITE FLAG/,
  chequered_flag: /^CHEQUERED FLAG/,
  red_flag: /^RED FLAG/,
  vsc: /^(VSC|VIRTUAL SAFETY CAR)\b/,
  restart:
    /^(RACE|SESSION|SPRINT|S?Q\d) WILL RE-?(SUME|START)|^(STANDING|ROLLING) START|^SAFETY CAR WILL ENTER PITS|^(ORDER FOR RESTART|RESTART ORDER)/,
  safety_car: /^(THE )?SAFETY CAR\b|OVERTAKE THE SAFETY CAR|^LAPPED CARS? MAY/,
  yellow_flag: /^(DOUBLE )?YELLOW IN/,
  clear: /^(TRACK CLEAR|CLEAR IN)/,
  drs: /^(DRS|OVERTAKE) (EN|DIS)ABLED/,
  pit_lane: /^(GREEN LIGHT - )?PIT (EXIT|LANE ENTRY) (OPEN|CLOSED|CLEAR)/,
  car_event: /^CAR \d+ .*\b(STOPPED|SPUN|OFF TRACK|MISSED THE|TRACK LIMITS)\b/,
  track: /^(TRACK SURFACE|(LOW|NORMAL) GRIP|WET TRACK|RISK OF RAIN|MARSHALS ON|RECOVERY VEHICLE)/,
};

export type MessageCategory = keyof typeof CATEGORIES | 'other';

const KNOWN = Object.entries(CATEGORIES) as [MessageCategory, RegExp][];

export const MESSAGE_CATEGORIES: MessageCategory[] = [...KNOWN.map(([name]) => name), 'other'];

/** The start of a message that takes the place of an earlier one. */
export const AMENDMENT = /^(FIA STEWARDS: )?(UPDATE|CORRECTION): ?/;

export function categoryOf(message: string): MessageCategory {
  const text = message.toUpperCase().replace(AMENDMENT, '');
  return KNOWN.find(([, wording]) => wording.test(text))?.[0] ?? 'other';
}

/** The cars that a message names as "44 (HAM)" or "CAR 44", in its order. */
export function carsIn(message: string): { number: string; code: string | null }[] {
  return [...message.matchAll(/\b(\d{1,3}) \((\w{3})\)|\bCAR (\d{1,3})\b(?! \()/g)].map(
    ([, number, code, alone]) => ({ number: number ?? alone ?? '', code: code ?? null }),
  );
}
