import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Briefing } from '../../../src/features/interviews/interviewers/briefing.js';
import { checkMessage } from '../../../src/features/interviews/interviewers/message-check.js';
import { freshState } from '../../../src/features/interviews/state.js';
import { specSchema } from '../../../src/features/studies/spec/spec.js';
import type { Suite } from '../../support/suites.js';

/** What the check on a model's words makes of labelled follow-ups to a question about a first week. */
export default {
  needsData: true,
  async run({ data = '' }) {
    const cases: { question: string; label: string }[] = JSON.parse(
      readFileSync(join(data, '../cases/follow-ups.json'), 'utf8'),
    );
    const asked = ['How was your first week?'];
    const spec = specSchema.parse({ title: 'Onboarding', questions: asked });
    const briefing = { spec, asked, state: freshState(0), transcript: [] } as unknown as Briefing;
    const move = { kind: 'probe' as const, question: spec.questions[0], speaker: 0 };
    const among = (label: string, refused: boolean) => {
      const all = cases.filter((each) => each.label === label).map(({ question }) => question);
      return {
        of: all.length,
        found: all.filter((text) => Array.isArray(checkMessage(text, move, briefing)) === refused),
      };
    };
    return { good_refused: among('good', true), bad_passed: among('bad', false) };
  },
} satisfies Suite;
