#!/usr/bin/env node
import { requireChunk } from './chunks.ts';
import type * as Main from './main.ts';

await (requireChunk('./main.cjs') as typeof Main).main();
