import { z } from 'zod';
import { EarshotError } from '../../../platform/errors.js';
import { mostDocumentBytes } from '../../../platform/formats/limits.js';
import { bareItems, ofStudy, operation, shortIds } from '../../../platform/operation/operation.js';
import { pageOf } from '../../../platform/paging.js';
import { readUserFile } from '../../../platform/terminal/files.js';
import { paint, remark } from '../../../platform/terminal/print.js';
import { plural } from '../../../platform/text.js';
import type { Codebook, RunView } from '../../coding/options.js';
import { analysisInput, coderNames, runView } from '../../coding/options.js';
import { batchInput, batchView, receipt, submission } from '../coders/host/schemas.js';
import { reportText } from '../rendering/terminal.js';
import { reportView } from '../results/schemas.js';

// The coders are heavy, so they are loaded only when a run is asked for.
const analyses = (): Promise<typeof import('./analyses.js')> => import('./analyses.js');

const input = analysisInput.extend(ofStudy.shape);

const largeRunTokens = 100_000;

const nextSteps: Record<RunView['status'], string> = {
  completed: 'Call get_report for the findings.',
  running: 'Still running. Call analyze_study again with this analysis_id to go on waiting.',
  awaiting_host:
    'Call get_coding_batch and submit_coding in turn, until finished is true. With more than about 15 long interviews, call get_coding_batch with sample true.',
  failed: '',
};

async function codebookAt(path: string): Promise<Codebook> {
  return (await import('../codebook-file.js')).readCodebook(readUserFile(path, mostDocumentBytes), path);
}

export const analyze = operation({
  summary: "Codes a study's answers, waits for the end, and returns the report.",
  scopes: ['analysis:write'],
  effect: 'write',
  input,
  output: reportView,
  async run({ app, actor, progress, surface }, { study, ...options }) {
    let told = surface !== 'cli';
    return (await analyses()).analyzeStudy(app, actor, study, options, ({ percent, phase, expected_tokens }) => {
      if (!told && expected_tokens && expected_tokens >= largeRunTokens)
        remark(
          `This will take roughly ${plural(expected_tokens, 'token')}, less what earlier runs coded. --budget sets a limit, and Ctrl-C stops it.`,
        );
      told = true;
      progress?.(percent, 100, phase);
    });
  },
  command: {
    usage: 'analyze <study>',
    fields: {
      codebook: z.string().optional().describe('Codes as CSV, YAML or .qdc; by itself it means --mode deductive'),
    },
    flags: { codebook: '--codebook <file>', budget_tokens: '--budget <tokens>' },
    toInput: async ({ codebook }) => ({ codebook: codebook === undefined ? undefined : await codebookAt(codebook) }),
    text: (report) => reportText(report, paint),
  },
});

export const start = operation({
  summary: 'Starts an analysis and returns at once.',
  scopes: ['analysis:write'],
  effect: 'write',
  input,
  output: runView,
  run: async ({ app, actor }, { study, ...options }) => (await analyses()).startAnalysis(app, actor, study, options),
  route: {
    at: 'POST /studies/:study/analyses',
    status: 202,
    fields: { coder: z.enum(coderNames).exclude(['host']).optional() },
  },
});

export const startAndWait = operation({
  summary:
    "Codes a study's answers into categories and findings; needs 3 interviews. Waits up to 45 s, then says how to go on.",
  scopes: ['analysis:write'],
  effect: 'write',
  input: input.extend({ analysis_id: z.string().optional().describe('Waits for this run instead of starting one') }),
  output: runView
    .pick({ status: true, phase: true, percent: true })
    .extend({ analysis_id: z.string(), coder: z.string(), next: z.string() }),
  async run(
    { app, actor, signal, deadline = Date.now() + 45_000, progress, warn },
    { study, analysis_id: id, ...options },
  ) {
    const { awaitAnalysis, startAnalysis } = await analyses();
    if (id && JSON.stringify(options) !== JSON.stringify(analysisInput.parse({})))
      warn('The run with this analysis_id keeps the options that it began with. The others were ignored.');
    const begun = id ? { study, id } : await startAnalysis(app, actor, study, options);
    const onProgress = ({ percent, phase }: RunView): void => progress?.(percent, 100, phase);
    const run = await awaitAnalysis(app, actor, begun, { onProgress, signal, deadline });
    if (run.error) throw new EarshotError('upstream_failed', `The analysis did not finish. ${run.error}`);
    onProgress(run);
    return {
      ...run,
      analysis_id: run.id,
      next:
        nextSteps[run.status] +
        (run.status === 'running' && run.expected_tokens
          ? ` It will take roughly ${plural(run.expected_tokens, 'token')}.`
          : ''),
    };
  },
  tool: { name: 'analyze_study' },
});

export const get = operation({
  summary: 'Shows how far an analysis is.',
  scopes: ['analysis:read', 'analysis:write'],
  effect: 'read',
  input: ofStudy.extend({ analysis_id: z.string() }),
  output: runView,
  run: async ({ app, actor }, { study, analysis_id }) => (await analyses()).getAnalysis(app, actor, study, analysis_id),
  route: { at: 'GET /studies/:study/analyses/:analysis', names: shortIds },
});

export const list = operation({
  summary: "Lists a study's analyses, the newest first.",
  scopes: ['analysis:read', 'analysis:write'],
  effect: 'read',
  input: ofStudy,
  output: pageOf(runView),
  run: async ({ app, actor }, { study }) => ({
    items: await (await analyses()).listAnalyses(app, actor, study),
    next_cursor: null,
  }),
  route: { at: 'GET /studies/:study/analyses' },
  tool: { name: 'list_analyses', toolset: 'analysis' },
  command: {
    usage: 'coding runs <study>',
    json: bareItems,
    text: ({ items }) => [
      ['ID', 'STARTED', 'CODER', 'STATUS', ''],
      ...items.map((run) => [run.id, run.created_at, run.coder, run.status, run.error ?? '']),
    ],
  },
});

export const codingBatch = operation({
  summary:
    'After analyze_study with coder "host": returns instructions and the next messages to code, and at the end the units.',
  scopes: ['analysis:write'],
  effect: 'read',
  input: batchInput.extend(ofStudy.shape),
  output: batchView,
  run: async ({ app, actor }, { study, ...wanted }) =>
    (await import('../coders/host/batch.js')).getCodingBatch(app, actor, study, wanted),
  tool: { name: 'get_coding_batch', untrusted: true },
});

export const submit = operation({
  summary:
    'Stores your categories, units and findings. Each is checked against the transcripts; refused says what to correct.',
  scopes: ['analysis:write'],
  effect: 'repeatable',
  input: ofStudy.extend(submission.shape),
  output: receipt,
  run: async ({ app, actor }, { study, ...coding }) =>
    (await import('../coders/host/submit.js')).submitCoding(app, actor, study, coding),
  tool: { name: 'submit_coding' },
});
