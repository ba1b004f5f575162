// The real Mondrian engine, from Debian's packages.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { findProgram } from './mariadb.js';

const JARS = [
  'mondrian olap4j cup_runtime log4j-1.2 mariadb-java-client'.split(' '),
  ['xom', 'properties', 'resgen'].map((name) => `eigenbase-${name}`),
  ['dbcp', 'pool', 'math', 'vfs2', 'logging', 'collections3', 'lang', 'io'].map(
    (name) => `commons-${name}`,
  ),
].flatMap((names) => names.map((name) => `/usr/share/java/${name}.jar`));

export const hasMondrian = () => Boolean(findProgram('javac')) && JARS.every(existsSync);

export function startMondrian(db, schemaFile, javaFlags = []) {
  const { host, pathname, username, password } = new URL(db);
  const jdbc = `jdbc:mysql://${host}${pathname}?user=${username}${password && `&password=${password}`}`;
  const runner = fileURLToPath(new URL('MdxRunner.java', import.meta.url));
  const child = spawn('java', [
    '-Dfile.encoding=UTF-8',
    '-Dstdout.encoding=UTF-8',
    ...javaFlags,
    '-cp',
    JARS.join(':'),
    runner,
    jdbc,
    schemaFile,
  ]);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let stderr = '';
  // If it has ended, `ask` says why.
  child.stdin.on('error', () => {});
  child.stderr.on('data', (bytes) => (stderr += bytes));
  return {
    /** The rows of a statement, as lists of text, and Mondrian's own time for it. */
    async ask(mdx) {
      child.stdin.write(`${mdx}\n`);
      const rows = [];
      for (let line; !(line = await lines.next()).done;) {
        const cells = line.value.split('\t');
        if (cells[0] === 'ms') return { rows, ms: Number(cells[1]) };
        rows.push(cells);
      }
      throw new Error(`Mondrian ended:\n${stderr}`);
    },
    stop: () => child.kill(),
  };
}
