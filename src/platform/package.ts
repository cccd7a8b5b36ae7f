import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const beside = fileURLToPath(new URL('../..', import.meta.url));

/** The folder with package.json, whether this runs from src/ or from dist/src/. */
export const packageRoot: string = existsSync(join(beside, 'package.json')) ? beside : join(beside, '..');

/** The built `earshot` program. MCP clients' settings hold this path, so the build keeps a file there. */
export const programFile: string = join(packageRoot, 'dist/src/cli/main.js');

export const version: string = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')).version;
