import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { stringify } from 'yaml';

/** A benchmark or an evaluation. Progress goes to stderr. */
export interface Suite {
  /** It runs only when a data folder is given. */
  needsData?: boolean;
  run(given: { data?: string; flags: Record<string, string | boolean | undefined> }): Promise<object>;
  /** Each aim in words, and whether the result meets it. A missed aim makes the run exit with 1. */
  aims?(result): Record<string, boolean>;
}

/** `[SUITE...] [DATA FOLDER] [--json] [--flag=value]`. A folder alone runs the suites that need one. */
export async function runSuites(suites: Record<string, () => Promise<{ default: Suite }>>) {
  const { positionals, values: flags } = parseArgs({ strict: false, options: { coder: { type: 'string' } } });
  const names = Object.keys(suites);
  // `turns` also chooses `turns_300ms`.
  const chosen = names.filter((name) => positionals.some((word) => name === word || name.startsWith(`${word}_`)));
  const path = positionals.find((word) => !names.includes(word));
  const data = path && resolve(process.env.INIT_CWD ?? '.', path);
  if (data && !existsSync(data)) {
    console.error(`"${path}" is neither a folder nor one of: ${names.join(', ')}.`);
    process.exit(1);
  }
  const results: Record<string, object> = {};
  for (const name of chosen.length > 0 ? chosen : names) {
    const suite = (await suites[name]()).default;
    if (suite.needsData && !data) console.error(`${name}: left out, since it needs a data folder.`);
    else if (chosen.length > 0 || !data || suite.needsData) results[name] = await suite.run({ data, flags });
    for (const [aim, met] of Object.entries((results[name] && suite.aims?.(results[name])) ?? {})) {
      if (met) continue;
      console.error(`${name} missed its aim: ${aim}.`);
      process.exitCode = 1;
    }
  }
  console.log(flags.json ? JSON.stringify(results, null, 2) : stringify(results));
}
