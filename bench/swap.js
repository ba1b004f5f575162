// Preloaded as swap.js?MODULE=FILE, this makes a process use bench/plain/FILE.js for dist/MODULE.js.
import { register } from 'node:module';

const [[module, file] = []] = new URL(import.meta.url).searchParams;
const [original, standIn] = [`../dist/${module}.js`, `plain/${file}.js`].map((path) =>
  JSON.stringify(new URL(path, import.meta.url)),
);
const hook = `export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  return found.url === ${original} ? { url: ${standIn} } : found;
}`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);
