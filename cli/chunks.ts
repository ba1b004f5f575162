// Loads the bundle's files with the bytecode that the build has kept of them, as compiling them is
// a twentieth of a load. On another kind of machine, or another Node, they are compiled as usual.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

const BUNDLE = new URL('bundle/', import.meta.url);
const MACHINE = `${process.platform}-${process.arch}-${process.version}`;
const requirePackage = createRequire(BUNDLE);

/** Those that have been loaded, by where their bytecode belongs. */
export const chunks = new Map<string, { script: Script; exports: unknown }>();

export function requireChunk(name: string): unknown {
  if (!name.startsWith('./')) return requirePackage(name);
  const filename = fileURLToPath(new URL(name, BUNDLE));
  const bytecodePath = `${filename}.${MACHINE}.bytecode`;
  const loaded = chunks.get(bytecodePath);
  if (loaded) return loaded.exports;
  const script = new Script(
    `(function (exports, require, module, __filename) {${readFileSync(filename, 'utf8')}\n})`,
    // The bytecode keeps this name, which therefore may not tell where it was built.
    {
      filename: name,
      cachedData: existsSync(bytecodePath) ? readFileSync(bytecodePath) : undefined,
    },
  );
  const module = { script, exports: {} };
  chunks.set(bytecodePath, module);
  const run = script.runInThisContext() as (...scope: unknown[]) => void;
  run(module.exports, requireChunk, module, filename);
  return module.exports;
}
