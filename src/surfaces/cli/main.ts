#!/usr/bin/env node
import { codeOf, explain, messageOf } from '../../platform/errors.js';
import { remark } from '../../platform/terminal/print.js';
import { createProgram } from './program.js';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : 1));

try {
  const program = await createProgram(process.argv.slice(2).find((word) => !word.startsWith('-')));
  await program.parseAsync();
} catch (error) {
  const { code, message } = explain(error);
  remark(
    code === 'internal' ? `earshot: ${messageOf(error)} (EARSHOT_LOG_LEVEL=debug shows where.)` : `earshot: ${message}`,
  );
  if (process.env.EARSHOT_LOG_LEVEL === 'debug') console.error(error);
  process.exitCode = 1;
}
