import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Loads a package when it is first used, as each costs milliseconds that most runs can save. */
export function onDemand<Module>(name: string): () => Module {
  let module: Module | undefined;
  return () => (module ??= require(name) as Module);
}
