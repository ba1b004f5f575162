// The best that plain code does: each record is a copy of one blank record.
export function recordMaker(names, given) {
  const blank = Object.fromEntries(['file', 'line', ...names].map((name) => [name, null]));
  return (file, line, values) => {
    const record = { ...blank, file, line };
    for (let at = 0; at < given.length; at++) record[given[at]] = values[at];
    return record;
  };
}
