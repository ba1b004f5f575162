/** F1's own codes, which are the keys of dim_track_status too. */
export const STATUS = {
  unknown: 0,
  clear: 1,
  yellow: 2,
  safetyCar: 4,
  red: 5,
  vsc: 6,
  vscEnding: 7,
} as const;

export const STATUS_NAMES: Record<number, string> = {
  [STATUS.clear]: 'Clear',
  [STATUS.yellow]: 'Yellow',
  [STATUS.safetyCar]: 'Safety car',
  [STATUS.red]: 'Red',
  [STATUS.vsc]: 'VSC',
  [STATUS.vscEnding]: 'VSC ending',
};
