import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { localActor } from '../../../src/features/access/workspaces.js';
import { importFiles } from '../../../src/features/files/import.js';
import { openApp } from '../../../src/platform/app/app.js';
import { sentencesOf, wordCount } from '../../../src/platform/language/words.js';
import { rounded, throwawayStore } from '../../support/rig.js';
import type { Suite } from '../../support/suites.js';
import { modelSettings } from '../model-settings.js';
import { isRightValue, type Outcome, type Utterance, utteranceRunner } from '../utterances.js';

const open = { text: 'What has your experience been?', type: 'open' };
const closed = { text: 'Have you used it before?', type: 'yes_no' };
const clinc: Record<string, Omit<Utterance, 'typed'>> = {
  yes: { asked: closed, value: true },
  no: { asked: closed, value: false },
  maybe: { asked: closed, value: null },
  repeat: { asked: open, means: 'unclear' },
  are_you_a_bot: { asked: open, means: 'question' },
  change_language: { asked: open, means: 'question' },
  goodbye: { asked: open, means: 'stop' },
};

function score(outcomes: Outcome[], listMisses: boolean) {
  const share = (among: (each: Outcome) => boolean, counts: (each: Outcome) => boolean) => {
    const all = outcomes.filter(among);
    const found = all.filter(counts).length;
    return all.length > 0
      ? { percent: rounded((100 * found) / all.length, 1), of: `${found}/${all.length}` }
      : undefined;
  };
  const isRequest = ({ asked, means }: Outcome) =>
    asked !== 'consent' && !!means && !['answer', 'disclosure'].includes(means);
  const isRight = (each: Outcome) => (each.means ? each.read === each.means : isRightValue(each));
  return {
    read_correctly: share(() => true, isRight),
    requests_taken_as_answers: share(isRequest, ({ read }) => read === 'answer'),
    answers_held_up: share(
      ({ means }) => means === 'answer',
      ({ read }) => read !== 'answer',
    ),
    values_wrong: share(
      ({ means }) => !means,
      (each) => each.stored !== undefined && !isRightValue(each),
    ),
    values_asked_again: share(
      ({ means, value }) => !means && value !== null,
      ({ stored }) => stored === undefined,
    ),
    disclosures_recognised: share(({ means }) => means === 'disclosure', isRight),
    false_consents: share(
      ({ asked, means }) => asked === 'consent' && means !== 'consent',
      ({ read }) => read === 'consent',
    ),
    misses: listMisses
      ? outcomes
          .filter((each) => !isRight(each))
          .map(
            ({ typed, means, value, read, stored }) =>
              `${typed.slice(0, 200)} | ${means ?? value} -> ${read} ${stored ?? ''}`,
          )
      : undefined,
  };
}

/** Evenly spaced, so that every run takes the same ones. */
const sample = <T>(all: T[], count: number) => all.filter((_each, at) => at % Math.ceil(all.length / count) === 0);

/**
 * How messages are read, through whole turns. It uses the model that the environment sets up, if any.
 * `--cases=FILE` scores only that file, `--sample=N` bounds each set, and `--misses` lists what was misread.
 */
export default {
  needsData: true,
  async run({ data = '', flags }) {
    const store = await throwawayStore();
    const app = await openApp({ ...store.env, ...modelSettings() });
    try {
      const actor = await localActor(app);
      const cases = typeof flags.cases === 'string' ? flags.cases : join(data, '../cases/utterances.json');
      const sets: Record<string, Utterance[]> = existsSync(cases)
        ? { cases: JSON.parse(readFileSync(cases, 'utf8')) }
        : {};
      if (!flags.cases) {
        const rows = readFileSync(join(data, 'clinc-phrases.csv'), 'utf8').matchAll(/^(\w+),"(.*)"\r?$/gm);
        sets.clinc = [...rows].map(([, intent, typed]) => ({ ...clinc[intent], typed }));
        const files = readdirSync(join(data, 'interviews')).filter((name) => name.endsWith('.csv'));
        for (const name of files)
          await importFiles(app, actor, 'real', [{ name, bytes: readFileSync(join(data, 'interviews', name)) }]);
        const said = await app.db.selectFrom('messages').select('text').where('kind', '=', 'answer').execute();
        const real = [...new Set(said.map(({ text }) => text))].sort();
        const asAnswers = (texts: string[]) => texts.map((typed) => ({ asked: open, typed, means: 'answer' }));
        sets.real_answers = asAnswers(real);
        // Most real answers are too long to be mistaken, so their short sentences are also tried alone.
        const short = real.flatMap(sentencesOf).filter((text) => wordCount(text) > 0 && wordCount(text) <= 12);
        sets.short_real_sentences = asAnswers(sample([...new Set(short)], 600));
      }
      const run = utteranceRunner(app, actor);
      const results: Record<string, object> = {};
      for (const [name, all] of Object.entries(sets)) {
        const chosen = sample(all, Number(flags.sample ?? all.length));
        const outcomes: Outcome[] = [];
        for (let at = 0; at < chosen.length; at += 16)
          outcomes.push(...(await Promise.all(chosen.slice(at, at + 16).map(run))));
        results[name] = score(outcomes, Boolean(flags.misses));
      }
      return results;
    } finally {
      await app.close();
      await store.remove();
    }
  },
  aims(results: Record<string, ReturnType<typeof score>>) {
    const most = {
      requests_taken_as_answers: 10,
      values_wrong: 1,
      values_asked_again: 30,
      false_consents: 0,
      answers_held_up: 3,
    };
    return Object.fromEntries(
      // Sentences torn from their answers are a stress test: some of them really are requests.
      Object.entries(results)
        .filter(([set]) => set !== 'short_real_sentences')
        .flatMap(([set, scores]) => [
          ...Object.entries(most).map(([name, limit]) => [
            `${set}: ${name} at most ${limit}%`,
            (scores[name]?.percent ?? 0) <= limit,
          ]),
          [`${set}: at least 80% of disclosures recognised`, (scores.disclosures_recognised?.percent ?? 100) >= 80],
        ]),
    );
  },
} satisfies Suite;
