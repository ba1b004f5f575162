import { writeFileSync } from 'node:fs';

await import('./set-up.js');
const { generatedDocs } = await import('./generated-docs.js');
for (const [path, text] of await generatedDocs()) writeFileSync(path, text);
