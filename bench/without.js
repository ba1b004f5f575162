// Preloaded as without.js?analyse, this makes a load skip that module of analysis/.
import { register } from 'node:module';

const hook = `export function load(url, context, next) {
  if (!url.endsWith('/analysis/${new URL(import.meta.url).search.slice(1)}.js')) return next(url, context);
  return { format: 'module', shortCircuit: true, source: 'export const ANALYSED_FACTS = [], analyse = () => [], writeRacePace = () => {};' };
}`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);
