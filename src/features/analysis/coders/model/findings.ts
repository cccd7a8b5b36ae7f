import { z } from 'zod';
import { falseQuoteIn } from '../../../../platform/language/spans.js';
import { inBatches } from '../../../../platform/store/database.js';
import { shorten } from '../../../../platform/text.js';
import { groupBy, oneEachFirst, participantCount } from '../../../coding/counting.js';
import type { Corpus } from '../../corpus/corpus.js';
import { bestFirst, type CodedUnit } from '../../results/coded.js';
import type { DraftCategory, DraftFinding } from '../../results/drafts.js';
import { findingTypes } from '../../results/schemas.js';
import { whyUnsupported } from '../../results/strength.js';
import { findingsPrompt, questionsPrompt } from '../prompts.js';
import { allOnceSettled, inHalves } from './batches.js';
import type { Caller } from './caller.js';

const mostShown = 320;
const mostCategoriesShown = 30;
const shownForQuestion = 25;

const places = z.array(z.number());
const wording = { title: z.string(), description: z.string(), units: places };
const findingsReply = z.object({
  themes: z.array(z.object({ category: z.number(), ...wording })),
  findings: z.array(
    z.object({
      // Not an enum: the API may change the case of its values.
      type: z.string().describe('consensus, contradiction, outlier or recommendation'),
      ...wording,
      against: places,
      sides: z.array(z.string()),
    }),
  ),
});
const questionsReply = z.object({
  questions: z.array(z.object({ id: z.number(), summary: z.string(), units: places })),
});

/** Numbers the units of one prompt, and finds them again by those numbers. */
function numbering() {
  const shown: CodedUnit[] = [];
  const people: string[] = [];
  return {
    show: (units: CodedUnit[], most: number) =>
      oneEachFirst(bestFirst(units))
        .slice(0, most)
        .map((unit) => ({
          id: shown.push(unit),
          participant: people.indexOf(unit.person) + 1 || people.push(unit.person),
          text: shorten(unit.paraphrase ?? unit.quote, 250),
          sentiment: unit.sentiment,
        })),
    find: (ids: number[]): CodedUnit[] => [...new Set(ids)].flatMap((id) => shown[id - 1] ?? []),
  };
}

const idsOf = (units: CodedUnit[]): string[] => units.map(({ id }) => id);

/** Drops a finding's wording if it quotes words that its evidence does not hold. Code then words the finding. */
function withoutFalseQuotes<T extends Pick<DraftFinding, 'title' | 'description' | 'sides'>>(
  caller: Caller,
  words: T,
  cited: CodedUnit[],
): Partial<T> {
  const quotes = cited.map(({ quote }) => quote);
  if (![words.title, words.description, ...(words.sides ?? [])].some((text) => falseQuoteIn(text ?? '', quotes)))
    return words;
  caller.dropped++;
  return {};
}

const trimmed = (text: string, most: number): string | undefined => shorten(text.trim(), most) || undefined;

/** The units must all be from people, or all from agents. */
export async function writeFindings(
  caller: Caller,
  { study }: Corpus,
  categories: DraftCategory[],
  units: CodedUnit[],
): Promise<DraftFinding[]> {
  const members = groupBy(units, (unit) => unit.category_id);
  const sizeOf = ({ id }: DraftCategory): number => participantCount(members.get(id) ?? []);
  const listed = categories
    .filter(sizeOf)
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .slice(0, mostCategoriesShown);
  const drafts: DraftFinding[] = [];
  async function attempt(batch: DraftCategory[]): Promise<never[]> {
    const { show, find } = numbering();
    const data = batch.map((category, at) => ({
      id: at + 1,
      name: category.name,
      participants: sizeOf(category),
      units: show(members.get(category.id) ?? [], Math.floor(mostShown / listed.length)),
    }));
    const { themes, findings } = await caller.ask(
      findingsPrompt,
      { study: study.title, goal: study.spec.goal, participants: participantCount(units), categories: data },
      findingsReply,
    );
    const wordsOf = ({ title, description }: { title: string; description: string }) => ({
      title: trimmed(title, 300),
      description: trimmed(description, 2000),
    });
    for (const theme of themes) {
      const category_id = batch[theme.category - 1]?.id;
      const cited = find(theme.units).filter((unit) => unit.category_id === category_id);
      if (cited.length > 0)
        drafts.push({
          type: 'theme',
          category_id,
          unit_ids: idsOf(cited),
          ...withoutFalseQuotes(caller, wordsOf(theme), cited),
        });
    }
    for (const finding of findings.slice(0, 40)) {
      const type = findingTypes.find((each) => each === finding.type.toLowerCase());
      const [cited, against] = [find(finding.units), find(finding.against)];
      if (!type || whyUnsupported(type, cited, against)) continue;
      const sides = finding.sides.flatMap((label) => trimmed(label, 200) ?? []);
      const words = withoutFalseQuotes(caller, { ...wordsOf(finding), sides: sides.length === 2 ? sides : undefined }, [
        ...cited,
        ...against,
      ]);
      drafts.push({ type, unit_ids: idsOf(cited), against: idsOf(against), ...words });
    }
    return [];
  }
  if (listed.length > 0) await inHalves(listed, attempt);
  return drafts;
}

export async function summarizeQuestions(
  caller: Caller,
  { study, sources }: Corpus,
  units: CodedUnit[],
): Promise<DraftFinding[]> {
  const questionOf = new Map(sources.flatMap(({ answers }) => answers.map(({ id, question_id }) => [id, question_id])));
  const byQuestion = groupBy(units, (unit) => questionOf.get(unit.message_id));
  const asked = study.spec.questions.filter(
    ({ id }) => participantCount(byQuestion.get(id) ?? []) >= study.spec.min_group,
  );
  const drafts: DraftFinding[] = [];
  async function attempt(batch: typeof asked): Promise<never[]> {
    const { show, find } = numbering();
    const questions = batch.map(({ id, text }, at) => ({
      id: at + 1,
      question: text,
      units: show(byQuestion.get(id) ?? [], shownForQuestion),
    }));
    for (const { id, summary, units: ids } of (await caller.ask(questionsPrompt, { questions }, questionsReply))
      .questions) {
      const question_id = batch[id - 1]?.id;
      const cited = find(ids).filter((unit) => question_id && questionOf.get(unit.message_id) === question_id);
      const words = withoutFalseQuotes(caller, { description: trimmed(summary, 2000) }, cited);
      if (cited.length > 0) drafts.push({ type: 'question', question_id, unit_ids: idsOf(cited), ...words });
    }
    return [];
  }
  await allOnceSettled([...inBatches(asked, 10)].map((batch) => inHalves(batch, attempt)));
  return drafts;
}
