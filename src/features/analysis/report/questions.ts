import { lexiconOf } from '../../../platform/language/detection.js';
import { touches } from '../../../platform/language/spans.js';
import { plain, shareIn, stemsOf, wordSet } from '../../../platform/language/words.js';
import * as counting from '../../coding/counting.js';
import { type Question, questionSchema } from '../../studies/spec/question.js';
import type { Answer } from '../corpus/corpus.js';
import { coversOf } from '../corpus/counted-words.js';
import { bestFirst, type Coded, nameOf, tallyOf } from '../results/coded.js';
import { readAmong } from '../results/estimates.js';
import type { QuestionSummary } from '../results/schemas.js';
import { describeDistribution, distributionOf, valuesFor } from './distribution.js';

interface Asked {
  question: Question;
  inGuide: boolean;
  answers: Answer[];
}

/** Small words that decide what a question asks. */
const turning = wordSet(
  'why how when where who most least more less before after warum wie wann wer mehr weniger vor nach',
);
const mostRecurring = 15;
/** The share of their telling words that two wordings of one question have in common. */
const sameQuestion = 0.8;

/** Imported transcripts have no guide, so their questions are found as wordings that recur from one to the next. */
function recurring(answers: Answer[], language: string): Asked[] {
  const common = new Set(
    [...(lexiconOf(language)?.grammar ?? [])].filter(
      (word) => !turning.has(word) && !lexiconOf(language)?.negations.has(word),
    ),
  );
  const wordings = [...counting.groupBy(answers, ({ asked }) => asked)]
    .map(([text, own]) => ({ text, own, words: plain(text), stems: stemsOf(text, common) }))
    .filter(({ text, stems }) => /[?？]/.test(text) && stems.size > 0);
  type Wording = (typeof wordings)[number];
  // One word in place of another can make it another question, so a rewording may only add or drop a few.
  const alike = (a: Wording, b: Wording): boolean => {
    const shares = [shareIn(a.stems, b.stems), shareIn(b.stems, a.stems)];
    return (
      a.words === b.words || (a.stems.size >= 3 && Math.max(...shares) === 1 && Math.min(...shares) >= sameQuestion)
    );
  };
  const sample = wordings.toSorted((a, b) => b.own.length - a.own.length).slice(0, 600);
  const candidates = sample
    .map((wording) => ({
      wording,
      uses: sample.reduce((sum, other) => sum + (alike(wording, other) ? other.own.length : 0), 0),
    }))
    .filter(({ uses }) => uses > 1)
    // The wording that is shown must be the one that most were asked, not one person's variant that resembles many.
    .sort((a, b) => b.wording.own.length - a.wording.own.length || b.uses - a.uses);
  const leaders: Wording[] = [];
  for (const { wording } of candidates) {
    if (leaders.length < mostRecurring && !leaders.some((leader) => alike(leader, wording))) leaders.push(wording);
  }
  // The groups come in the order in which the questions were first asked.
  return [...counting.groupBy(wordings, (wording) => leaders.find((leader) => alike(leader, wording)))].flatMap(
    ([leader, group]) =>
      leader
        ? {
            question: { ...questionSchema.parse({ text: leader.text.slice(0, 1500) }), id: '' },
            inGuide: false,
            answers: group.flatMap(({ own }) => own),
          }
        : [],
  );
}

export function questionsOf(coded: Coded, guide: Question[]): QuestionSummary[] {
  const answers = coded.sources.flatMap((source) => source.answers);
  const byQuestion = counting.groupBy(answers, (answer) => answer.question_id);
  const covering = answers.filter(({ covers }) => covers);
  const unitsByAnswer = counting.groupBy(coded.units, (unit) => unit.message_id);
  const asked: Asked[] = answers.some(({ question_id }) => question_id)
    ? guide.map((question) => ({
        question,
        inGuide: true,
        answers: [
          ...(byQuestion.get(question.id) ?? []),
          ...covering.filter(
            (answer) => answer.question_id !== question.id && coversOf(answer, question.id).length > 0,
          ),
        ],
      }))
    : recurring(answers, coded.language);
  return counting.respondents.flatMap((respondent) =>
    asked.flatMap(({ question, inGuide, answers }) => {
      const interviews = new Set(answers.map((answer) => answer.interview_id));
      const sources = coded.sources.filter((source) => source.respondent === respondent && interviews.has(source.id));
      const { min_group } = coded.study.spec;
      if (counting.participantCount(sources) < min_group) return [];
      const units = answers
        .flatMap((answer) => {
          const own = unitsByAnswer.get(answer.id) ?? [];
          if (!inGuide || answer.question_id === question.id) return own;
          return own.filter((unit) => touches(unit, coversOf(answer, question.id)));
        })
        .filter((unit) => unit.respondent === respondent);
      const values = question.type === 'open' ? [] : valuesFor(question, sources);
      const distribution = values.length >= min_group ? distributionOf(question, values) : null;
      // A question such as "Shall we begin?" recurs too, but its answers say nothing.
      if (!distribution && counting.participantCount(units) < (inGuide ? 1 : counting.participantCount(sources) / 2))
        return [];
      const read = readAmong(coded, units);
      const categories = tallyOf(read, coded);
      const leading = categories.filter(({ count }) => count > 1).slice(0, 3);
      const worded = coded.proposals.find(
        (proposal) => proposal.question_id === question.id && proposal.units[0]?.respondent === respondent,
      );
      const themes = leading.map(({ category_id, count }) => `${nameOf(coded, category_id)} (${count})`);
      const answering = counting.describeCounts(counting.participantCount(sources), respondent);
      const summary = [
        worded?.description,
        inGuide || sources.length === coded.sources.filter((source) => source.respondent === respondent).length
          ? `Answered by ${answering}.`
          : `Answered by at least ${answering}: only those who were asked it in nearly these words are counted here, and others may have been asked in other words.`,
        distribution && describeDistribution(question, distribution),
        themes.length > 0
          ? `Raised most${read.length < units.length ? ' by those who were read' : ''}: ${counting.listOf(themes)}.`
          : read.length === units.length && units.length > 0 && 'No category is shared by two of them.',
      ];
      const examples = leading.flatMap(({ category_id }) =>
        bestFirst(read.filter((unit) => unit.category_id === category_id)).slice(0, 1),
      );
      const quoted = counting.oneEachFirst([...new Set([...(worded?.units ?? []), ...examples, ...bestFirst(units)])]);
      return {
        question_id: inGuide ? question.id : null,
        text: question.text,
        type: question.type,
        respondent,
        ...counting.countsOf(sources),
        summary: summary.filter(Boolean).join(' '),
        categories,
        unit_ids: quoted.slice(0, 5).map(({ id }) => id),
        distribution,
      };
    }),
  );
}
