function fileFault(verb: 'read' | 'write', path: string, cause: unknown): EarshotError {
  const why = {
    ENOENT: verb === 'read' ? 'there is no such file' : 'its folder does not exist',
    EISDIR: 'it is a folder',
    EACCES: 'permission is denied',
    ENOSPC: 'the disk is full',
  }[codeOf(cause)];
  return new EarshotError('invalid_input', `Cannot ${verb} ${path}: ${why ?? codeOf(cause)}. Check the path.`, {
    cause,
  });
}

/** Reads a user's file, refusing an oversized one before it is loaded. */
export function readUserFile(path: string, mostBytes: number): Buffer {
  try {
    if (statSync(path).size <= mostBytes) return readFileSync(path);
  } catch (cause) {
    throw fileFault('read', path, cause);
  }
  throw new EarshotError(
    'too_large',
    `${path} is over ${Math.round(mostBytes / 2 ** 20)} MB. Split it into smaller files.`,
  );
}

/** What Earshot writes holds people's words, so only the file's owner may read it. */
export function writeUserFile(path: string, body: string | Uint8Array): void {
  try {
    writeFileSync(path, body, { mode: 0o600 });
  } catch (cause) {
    throw fileFault('write', path, cause);
  }
}

import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { codeOf, EarshotError } from '../errors.js';
