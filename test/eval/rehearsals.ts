import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rehearse } from '../../src/features/design/rehearse.js';
import { mean } from '../../src/features/interviews/quality/engagement.js';
import { getTranscript } from '../../src/features/interviews/transcripts/transcripts.js';
import { readGuideFile } from '../../src/features/studies/guide/file.js';
import { createStudy } from '../../src/features/studies/studies.js';
import type { App } from '../../src/platform/app/app.js';
import { newId } from '../../src/platform/ids.js';
import { plain, sentencesOf, wordCount } from '../../src/platform/language/words.js';
import { hasModel } from '../../src/platform/models/ask.js';
import type { Actor } from '../../src/platform/operation/actor.js';
import { rounded, throwawayStore } from '../support/rig.js';
import { modelSettings } from './model-settings.js';

const personas = ['researcher', 'listener', 'pollster'];

/** Counted from the transcripts, so that the engine's own bookkeeping is not what vouches for it. */
async function measure(app: App, actor: Actor, guide: string, settings: Record<string, unknown>) {
  const { slug, questions } = await createStudy(app, actor, {
    guide,
    slug: newId('trial'),
    settings: { ...settings, panel: null },
  });
  const required = questions.filter((question) => question.required);
  const { interviews } = await rehearse(app, actor, slug);
  const rows = interviews.map(async (card) => {
    const { messages } = await getTranscript(app, actor, card.interview_id);
    const own = messages.filter(({ role, question_id }) => role === 'interviewer' && question_id);
    const probes = own
      .filter(({ kind }) => kind === 'probe' || kind === 'why')
      .map(({ text }) => plain(sentencesOf(text).at(-1) ?? ''));
    const asked = required.filter(({ id, text }) =>
      own.some(
        (each) =>
          each.kind === 'ask' && each.question_id === id && (each.produced_by !== 'guided' || each.text.includes(text)),
      ),
    );
    return {
      card,
      required: required.length,
      asked: asked.length,
      probes,
      words: own.map(({ text }) => wordCount(text)),
    };
  });
  return Promise.all(rows);
}

type Rows = Awaited<ReturnType<typeof measure>>;

function summary(rows: Rows) {
  const stayed = rows.filter(({ card }) => card.status === 'completed');
  const sum = (of: (row: Rows[number]) => number) => rows.reduce((total, row) => total + of(row), 0);
  return {
    interviews: rows.length,
    completed: stayed.length,
    required_asked_percent: rounded((100 * sum(({ asked }) => asked)) / sum(({ required }) => required), 1),
    follow_ups: sum(({ probes }) => probes.length),
    repeated_probes: sum(({ probes }) => probes.length - new Set(probes).size),
    follow_ups_per_interview: rounded(mean(rows.map(({ probes }) => probes.length))),
    mirrors_per_interview: rounded(mean(rows.map(({ card }) => card.mirrors))),
    words_per_turn: rounded(mean(rows.flatMap(({ words }) => words)), 1),
    fallbacks: sum(({ card }) => Object.values(card.fallbacks).reduce((a, b) => a + b, 0)),
  };
}

/** Rehearses each guide in a folder with three personas: with `guided`, and with a model too if one is set up. */
export async function rehearseFolder(folder: string, pattern: RegExp) {
  const store = await throwawayStore();
  const app = { ...store.app, env: { ...store.env, ...modelSettings() } };
  const files = readdirSync(folder).filter((file) => pattern.test(file));
  const results: Record<string, object> = {};
  try {
    for (const interviewer of hasModel(app) ? ['guided', 'claude'] : ['guided']) {
      const byPersona: Record<string, object> = {};
      for (const persona of personas) {
        console.error(`rehearsing ${files.length} guides: ${interviewer}, ${persona}`);
        const rows: Rows = [];
        for (const file of files) {
          const guide = readGuideFile(readFileSync(join(folder, file)), file);
          rows.push(...(await measure(app, store.actor, guide, { interviewer, persona })));
        }
        byPersona[persona] = summary(rows);
      }
      results[interviewer] = byPersona;
    }
  } finally {
    await store.remove();
  }
  return { guides: files.length, ...results };
}
