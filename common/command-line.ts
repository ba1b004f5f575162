// Advice names commands as "f1dw …", but only an installed package has that on its path.

const ENTRY = process.argv[1] ?? '';
const IS_CLONE = /scripts[\\/]f1dw\.js$/.test(ENTRY);
// eslint-disable-next-line no-restricted-properties -- npm sets this, and no user does.
const IS_NPX = process.env.npm_command === 'exec' && /\.bin[\\/]f1dw$/.test(ENTRY);

/** The commands that a clone has a script of their own for. */
const SCRIPTS = ['update', 'etl', 'fetch', 'serve'];

function inClone(words: string): string {
  const [command = '', ...rest] = words.split(' ');
  if (!SCRIPTS.includes(command)) return `npm run f1dw -- ${words}`;
  // npm keeps for itself any flag that is not behind "--".
  return ['npm run', command, ...(words.includes(' -') ? ['--'] : []), ...rest].join(' ');
}

const inQuotes = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Any text as one word of a POSIX shell, with nothing in it that the shell would act on. */
export function shellWord(text: string): string {
  return /^[\w-][\w.,:=/-]*$/.test(text) ? text : inQuotes(text);
}

/** A URL can hold a password, so it is never repeated. */
function dbFlag(db: string): string {
  if (/^\w{2,}:\//.test(db)) return ' --db URL';
  return ` --db ${/^[\w./:\\-]+$/.test(db) ? db : inQuotes(db)}`;
}

/** A command such as "f1dw update 2024", for the way that f1dw was started and the warehouse that it was given. */
export function commandAsTyped(command: string, db?: string): string {
  const words =
    command.replace(/^f1dw /, '') + (db && !command.includes(' --db ') ? dbFlag(db) : '');
  return IS_CLONE ? inClone(words) : `${IS_NPX ? 'npx ' : ''}f1dw ${words}`;
}

/** A message, with each command that it quotes as this user would type it. */
export function adviceAsTyped(message: string, db?: string): string {
  return message.replace(
    /"(f1dw [^"]+)"/g,
    (_, command: string) => `"${commandAsTyped(command, db)}"`,
  );
}
