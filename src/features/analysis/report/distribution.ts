import { average, groupBy } from '../../coding/counting.js';
import { writeValue } from '../../interviews/reading/values.js';
import type { AnswerValue, Question } from '../../studies/spec/question.js';
import type { Source } from '../corpus/corpus.js';
import type { Distribution } from '../results/schemas.js';

/** Each participant's last value for a question, so that a correction or a later round replaces the earlier one. */
export function valuesFor(question: Question, sources: Source[]): AnswerValue[] {
  return [...groupBy(sources, ({ person }) => person).values()].flatMap((own) => {
    const answers = own.toSorted((a, b) => a.round - b.round).flatMap(({ answers }) => answers);
    const value = answers.findLast((answer) => answer.question_id === question.id && answer.value !== undefined)?.value;
    return value === undefined ? [] : [value];
  });
}

function labelsOf({ type, options, min, max }: Question): string[] {
  if (type === 'yes_no') return [true, false].map(writeValue);
  return options.length > 0 ? options : Array.from({ length: max - min + 1 }, (_, step) => String(min + step));
}

export function distributionOf(question: Question, values: AnswerValue[]): Distribution {
  const chosen = values.map((value) => (Array.isArray(value) ? value : [writeValue(value)]));
  const numbers = values.filter((value) => typeof value === 'number');
  const ranked = question.type === 'ranking';
  const promoters = numbers.filter((score) => score >= 9).length;
  const detractors = numbers.filter((score) => score <= 6).length;
  const passives = numbers.length - promoters - detractors;
  const score = Math.round((100 * (promoters - detractors)) / numbers.length) || 0;
  return {
    answers: values.length,
    // An option that a later version of the guide dropped still counts.
    values: [...new Set([...labelsOf(question), ...chosen.flat()])].map((label) => {
      const places = chosen.map((each) => each.indexOf(label) + 1).filter((place) => place > 0);
      const count = places.filter((place) => !ranked || place === 1).length;
      return { label, count, mean_rank: ranked && places.length > 0 ? average(places) : null };
    }),
    mean: numbers.length > 0 ? average(numbers) : null,
    nps: question.type === 'nps' ? { score, promoters, passives, detractors } : null,
  };
}

export function describeDistribution({ min, max }: Question, { answers, values, mean, nps }: Distribution): string {
  if (nps) return `The net promoter score is ${nps.score}, and the mean is ${mean}.`;
  if (mean !== null) return `The mean is ${mean} on a scale from ${min} to ${max}.`;
  const most = Math.max(...values.map(({ count }) => count));
  const leaders = values.filter(({ count }) => count === most).map(({ label }) => label);
  const verb = values.some(({ mean_rank }) => mean_rank !== null) ? 'ranked first' : 'chosen';
  return `Most often ${verb}: ${leaders.join(', ')} (${most} of ${answers}${leaders.length > 1 ? ' each' : ''}).`;
}
