import { z } from 'zod';
import { line } from './question.js';

export const probeKinds = ['example', 'reason', 'feeling', 'detail', 'change'] as const;
export type ProbeKind = (typeof probeKinds)[number];

export const personaKey = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[a-z0-9][a-z0-9_-]{0,39}$/, 'must be 1 to 40 lower-case letters, digits, - or _');

const patience = z.enum(['responsive', 'balanced', 'patient', 'therapist']);

export const personaSchema = z.strictObject({
  key: personaKey.optional().describe("Names it in the workspace's library."),
  name: line(60).describe('What participants see on a panel.'),
  description: line(300).optional().describe('What it is good for.'),
  style: z
    .enum(['neutral', 'empathetic', 'analytical'])
    .default('neutral')
    .describe('A panel hands an unhappy person to an empathetic one.'),
  prompt: line(4000).optional().describe('How a model or a host should sound. Participants do not see it.'),
  language: line(20).optional().describe('The language of its texts. Default: any.'),
  voice: line(200).optional().describe("The speech provider's voice id."),
  patience: patience.default('balanced').describe('How long it lets a speaker pause.'),
  model: line(100).optional().describe('Default: EARSHOT_MODEL.'),
  effort: z.enum(['low', 'medium', 'high']).default('low').describe('More effort is slower.'),
  welcome: line(1500).optional().describe('Used unless the study has its own.'),
  closing: line(1500).optional().describe('Used unless the study has its own.'),
  probing: z
    .strictObject({
      most: z.number().int().min(0).max(5).default(5).describe("Lowers each question's depth to this."),
      under_words: z.number().int().min(0).max(200).default(12).describe('A shorter answer is thin.'),
      on_vague: z.boolean().default(true).describe('Asks what "fine" or "it depends" means.'),
      on_emotion: z.boolean().default(true).describe('Follows up when a full answer shows feeling.'),
      echo: z.boolean().default(true).describe("Quotes the person's words back."),
      prefer: z
        .array(z.enum(probeKinds))
        .min(1)
        .max(5)
        .default(['detail', 'example', 'reason'])
        .describe('The kinds of follow-up, in order.'),
    })
    .prefault({})
    .describe('When and how it follows up.'),
});
export type Persona = z.output<typeof personaSchema>;

const reference = (key: string): Pick<Persona, 'key' | 'name'> => ({ key, name: key });

/** Whether a persona was given by its key alone, and has not been looked up yet. */
export function isReference(persona: Persona): boolean {
  return (
    persona.key !== undefined && JSON.stringify(persona) === JSON.stringify(personaSchema.parse(reference(persona.key)))
  );
}

// This is not a union, since a union's errors would not name the wrong field.
const personaOrKey = z.preprocess(
  (given) => (typeof given === 'string' ? reference(given.trim().toLowerCase()) : given),
  personaSchema,
);

const panelSchema = z
  .strictObject({
    mode: z.enum(['sequential', 'tag_team']).default('sequential').describe('In order, or by score on every turn.'),
    interviewers: z
      .array(
        z.strictObject({
          persona: personaOrKey,
          role: z.enum(['lead', 'support']).default('support').describe('The lead opens. Default: the first.'),
          topics: z.array(line(200)).max(50).default([]).describe('None makes it a generalist.'),
          share: z
            .number()
            .min(1)
            .max(99)
            .optional()
            .describe('Per cent of the time. Default: an equal part of the rest.'),
        }),
      )
      .min(2)
      .max(6),
  })
  .superRefine(({ interviewers }, context) => {
    const fault = (message: string): void => context.addIssue({ code: 'custom', path: ['interviewers'], message });
    const shared = interviewers.reduce((sum, { share }) => sum + (share ?? 1), 0);
    if (interviewers.filter(({ role }) => role === 'lead').length > 1) fault('only one can be the lead');
    if (shared > 100) fault('the shares must add up to at most 100, and leave some for those without one');
  });

/** The study settings that shape the interviewer. */
export const styleShape = {
  interviewer: z
    .enum(['auto', 'model', 'claude', 'guided', 'host'])
    .default('auto')
    .describe('Who reads and asks. `auto` is `model` when one is set up, otherwise `guided`. `claude` means `model`.'),
  persona: personaOrKey.optional().describe("A persona's key, or a whole persona. Default: `researcher`."),
  panel: panelSchema.optional().describe('Several personas who share the interview.'),
  welcome: line(1500).optional().describe('Said before the first question.'),
  closing: line(1500).optional().describe('Said at the end.'),
  minutes: z.number().min(1).max(240).optional().describe('The intended active time. Default: from the questions.'),
  patience: patience.optional().describe("How long a speaker may pause. Default: the persona's."),
  memory: z
    .boolean()
    .default(false)
    .describe("Recalls a person's own last round, unless the study is anonymous. The consent text says so."),
  support_contact: line(300)
    .optional()
    .describe('Given to someone who seems distressed, or tells of harm, grief or illness.'),
  run_by: line(300).optional().describe('Who runs the study. The consent text gives it.'),
  extra_follow_ups: z
    .number()
    .int()
    .min(0)
    .max(20)
    .optional()
    .describe(
      "Follow-ups that a model may spend on unexpected leads and gaps, beyond the questions' depth. Default: 3.",
    ),
  playback: z
    .boolean()
    .optional()
    .describe('A model sums up before closing and takes corrections. Default: on, unless every depth is 0.'),
};
