// Encodes the example sentences ahead of time, so that no interview waits for that.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { examples } from '../src/features/interviews/reading/examples.js';
import { asEncoded, vectorsFile } from '../src/features/interviews/reading/nearest.js';
import { encodeHere } from '../src/platform/models/encoder.js';

const vectors = await encodeHere(Object.values(examples).flat().map(asEncoded));
mkdirSync(dirname(vectorsFile), { recursive: true });
writeFileSync(
  vectorsFile,
  Int8Array.from(
    vectors.flatMap((vector) => [...vector]),
    (part) => Math.max(Math.min(Math.round(part * 600), 127), -127),
  ),
);
