import { stringify } from 'yaml';
import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { EarshotError, parseInput } from '../../platform/errors.js';
import { askModel, hasModel, ModelError } from '../../platform/models/ask.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import { line } from '../studies/spec/question.js';
import { settingsShape, specSchema } from '../studies/spec/spec.js';
import { guideAdvice } from './advice.js';
import { checkGuide, guideCheck } from './check.js';

export const draftInput = z.object({
  goal: line(4000).describe('What the research should find out'),
  audience: line(500).optional().describe('Who will be interviewed'),
  minutes: z.number().int().min(3).max(60).default(15),
  language: settingsShape.language,
});
export const draftedGuide = z.object({ guide: z.string().describe('A study as YAML'), check: guideCheck });
export type DraftedGuide = z.output<typeof draftedGuide>;

const written = z.object({
  title: z.string(),
  questions: z.array(z.object({ topic: z.string(), text: z.string(), probes: z.array(z.string()) })),
});

/** From a research goal to a guide. A draft that fails the guide check is revised once. Nothing is stored. */
export async function draftGuide(app: App, actor: Actor, input: z.input<typeof draftInput>): Promise<DraftedGuide> {
  need(actor, 'studies:write');
  const wish = parseInput(draftInput, input, 'The request');
  if (!hasModel(app)) {
    throw new EarshotError(
      'refused',
      'Drafting needs a model. Set one up (ANTHROPIC_API_KEY or EARSHOT_MODEL_URL), use the design_study prompt in an MCP client, or start from a study in examples/.',
    );
  }
  const draft = async (revise?: DraftedGuide): Promise<DraftedGuide> => {
    const { value } = await askModel(app, {
      workspaceId: actor.workspaceId,
      lane: 'batch',
      system: `You are an experienced qualitative researcher. The request gives a goal, a length and a language. If it has "revise", mend the issues in that draft.\n\n${guideAdvice}`,
      prompt: JSON.stringify({ ...wish, revise }),
      schema: written,
      maxTokens: 8000,
      effort: 'medium',
      timeoutMs: 90_000,
    });
    const study = { title: value.title, goal: wish.goal, language: wish.language, questions: value.questions };
    const spec = specSchema.safeParse(study).data;
    if (!spec?.questions.length) throw new ModelError('malformed');
    return { guide: stringify(study, { lineWidth: 0 }), check: checkGuide(spec) };
  };
  const first = await draft();
  if (first.check.issues.length === 0) return first;
  // The first draft is still worth having, and its check says what to mend.
  const second = await draft(first).catch((error: unknown) => {
    if (error instanceof ModelError) return first;
    throw error;
  });
  return second.check.issues.length < first.check.issues.length ? second : first;
}
