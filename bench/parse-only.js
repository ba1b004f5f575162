// The yardstick of a load: csv-parse, only parsing the files that it is given.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { parse } from 'csv-parse';

for (const file of process.argv.slice(2)) {
  await pipeline(createReadStream(file), parse({ relax_column_count: true }).resume());
}
