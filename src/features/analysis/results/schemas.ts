import { z } from 'zod';
import { abstractions, coders, modes } from '../../coding/options.js';
import { answerValue, questionTypes } from '../../studies/spec/question.js';

/** In the order of a report. */
export const findingTypes = ['consensus', 'theme', 'contradiction', 'outlier', 'recommendation'] as const;
export const strengths = ['strong', 'moderate', 'weak'] as const;
export type FindingType = (typeof findingTypes)[number];
export type Strength = (typeof strengths)[number];

/** What a finding's count means. See `basisLines` in rendering/wording.ts. */
export const bases = ['tested', 'topic', 'loose_topic', 'untested', 'advice'] as const;
export type Basis = (typeof bases)[number];

const respondent = z.enum(['person', 'agent']);
const ids = z.array(z.string());
/** Distinct participants. People and AI agents are never added up. */
const counts = { people: z.number(), agents: z.number() };

/** From `count` of a `sample` of participants to all `total` of them, with a range of 95%. */
const estimateView = z.object({
  about: z.number(),
  low: z.number(),
  high: z.number(),
  count: z.number(),
  sample: z.number(),
  total: z.number(),
});
const judged = {
  /** Set when only a sample was read. */
  estimate: estimateView.nullable(),
  /** How many random quotes a researcher checked, and how many of those belonged. */
  check: z.object({ checked: z.number(), belonged: z.number() }).nullable(),
};

/** A span of a participant's message, in Unicode code points. */
export const quoteView = z.object({
  message_id: z.string(),
  start: z.number(),
  end: z.number(),
  quote: z.string(),
});

const unitView = quoteView.extend({
  id: z.string(),
  interview_id: z.string(),
  participant: z.string(),
  respondent,
  /** What was asked, when the answer is too short to stand alone. Context, never a quote. */
  question: z.string().nullable(),
  /** Its main category. */
  category_id: z.string().nullable(),
  /** All of its categories, the main one first. */
  category_ids: ids,
  paraphrase: z.string().nullable(),
  generalization: z.string().nullable(),
  /** From -1 to 1. */
  sentiment: z.number(),
  coded_by: z.enum(['model', 'person']),
  author: z.string().nullable().describe('The member who coded it by hand'),
});

const categoryView = z.object({
  id: z.string(),
  name: z.string(),
  definition: z.string(),
  rule: z.string(),
  /** Null only for a code that nothing fits. */
  anchor_unit_id: z.string().nullable(),
  origin: z.enum(['inductive', 'deductive']),
  named_by: z.enum(['model', 'codebook', 'person']),
  /** A parent's counts include its subcategories. */
  parent_id: z.string().nullable(),
  /** It describes the participants, and so is no theme. */
  background: z.boolean(),
  /** Its quotes are only loosely alike. */
  loose: z.boolean(),
  ...judged,
  units: z.number(),
  ...counts,
  sentiment: z.number(),
});

const findingView = z.object({
  id: z.string(),
  type: z.enum(findingTypes),
  title: z.string(),
  description: z.string(),
  strength: z.enum(strengths),
  basis: z.enum(bases),
  /** How many participants it was counted among. */
  of: z.number(),
  /** How many said the contrary. In a contradiction they are the second side instead. */
  opposed: z.number(),
  opposing_unit_ids: ids,
  /** How many said both it and the contrary. They are on neither side. */
  mixed: z.number(),
  /** What they said against it. */
  mixed_unit_ids: ids,
  /** The title that was counted, if a researcher has reworded it. */
  original_title: z.string().nullable(),
  ...judged,
  /** A finding rests on people's words or on agents', never on both. */
  respondent,
  ...counts,
  category_ids: ids,
  /** All of its evidence, with the best quotes first and one from each participant before a second. */
  unit_ids: ids,
  /** Two for a contradiction, otherwise none. */
  sides: z.array(z.object({ label: z.string(), count: z.number(), unit_ids: ids })),
});

const tally = z.object({ category_id: z.string(), count: z.number() });

const distributionView = z.object({
  answers: z.number(),
  /** For a ranking, `count` is first places. */
  values: z.array(z.object({ label: z.string(), count: z.number(), mean_rank: z.number().nullable() })),
  mean: z.number().nullable(),
  nps: z.object({ score: z.number(), promoters: z.number(), passives: z.number(), detractors: z.number() }).nullable(),
});

/** One for each question and kind of respondent that reaches the minimum group. */
const questionSummary = z.object({
  /** Null for a question that recurs in imported transcripts. */
  question_id: z.string().nullable(),
  text: z.string(),
  type: z.enum(questionTypes),
  respondent,
  ...counts,
  summary: z.string(),
  categories: z.array(tally),
  unit_ids: ids,
  distribution: distributionView.nullable(),
});

export const interviewSummary = z.object({
  interview_id: z.string(),
  participant: z.string(),
  respondent,
  round: z.number(),
  summary: z.string(),
  /** `local`, `host` or a model's name. */
  produced_by: z.string(),
  sentiment: z.number(),
  quotes: z.array(quoteView),
  /** The study's output fields. A value always has the words that it was read from. */
  outputs: z.array(z.object({ name: z.string(), value: answerValue.nullable(), source: quoteView.nullable() })),
});

const comparisonView = z.object({
  kind: z.enum(['round', 'question', 'metadata']),
  /** "Round", a question's text or a metadata field. */
  by: z.string(),
  respondent,
  groups: z.array(
    z.object({
      name: z.string(),
      size: z.number(),
      sentiment: z.number(),
      categories: z.array(tally),
      /** The mean of a scale, or an NPS. */
      scores: z.array(z.object({ question_id: z.string(), text: z.string(), value: z.number() })),
    }),
  ),
  /** Groups left out to keep the minimum group size. */
  hidden: z.number(),
});

export const usageView = z.object({
  calls: z.number(),
  input_tokens: z.number(),
  output_tokens: z.number(),
  cached_tokens: z.number(),
});

/** A finished analysis as it stands now. Every count is computed on reading, after corrections and erasures. */
export const reportView = z.object({
  id: z.string(),
  study: z.object({ slug: z.string(), title: z.string(), language: z.string(), min_group: z.number() }),
  created_at: z.string(),
  coder: z.enum(coders),
  /** The language model or the encoder. */
  model: z.string().nullable(),
  goal: z.string().nullable(),
  /** Where the answers were sent. Null for a run from before this was recorded. */
  destination: z.string().nullable(),
  /** Whether a reader judged every quote's tone. If not, sums of sentiment are not to be shown. */
  tone_judged: z.boolean(),
  mode: z.enum(modes),
  abstraction: z.enum(abstractions),
  totals: z.object({
    interviews: z.number(),
    ...counts,
    answers: z.number(),
    units: z.number(),
    uncategorized: z.number(),
    /** Quotes that a model proposed and that were not in the message. */
    dropped_quotes: z.number(),
    /** Answers given or edited since the run. */
    new_answers: z.number(),
    sentiment: z.number(),
  }),
  usage: usageView.nullable(),
  /** What the reader must know: filters, and what this coder left out. Show every one. */
  notes: z.array(z.string()),
  /** At most five sentences that answer the goal, each with the findings that it rests on. */
  overview: z.array(z.object({ text: z.string(), finding_ids: ids })),
  /** What the goal needs and the study leaves open. */
  unknowns: z.array(z.string()),
  /** Each is on a finding, a category or a unit, or else on the whole report. */
  researcher_notes: z.array(
    z.object({ id: z.string(), text: z.string(), target_id: z.string().nullable(), author: z.string().nullable() }),
  ),
  hidden_finding_ids: ids,
  /** In the order to present them. */
  findings: z.array(findingView),
  /** The most widely shared first. */
  categories: z.array(categoryView),
  units: z.array(unitView),
  questions: z.array(questionSummary),
  interviews: z.array(interviewSummary),
  comparisons: z.array(comparisonView),
  saturation: z.object({
    /** `curve[n]` is the number of categories seen after n + 1 interviews. */
    curve: z.array(z.number()),
    saturated: z.boolean(),
    summary: z.string(),
  }),
});

export type Report = z.output<typeof reportView>;
export type Estimate = z.output<typeof estimateView>;
export type Quote = z.output<typeof quoteView>;
export type Unit = z.output<typeof unitView>;
export type Category = z.output<typeof categoryView>;
export type Finding = z.output<typeof findingView>;
export type Distribution = z.output<typeof distributionView>;
export type QuestionSummary = z.output<typeof questionSummary>;
export type InterviewSummary = z.output<typeof interviewSummary>;
export type Comparison = z.output<typeof comparisonView>;
export type Usage = z.output<typeof usageView>;

export const citedQuote = { message_id: z.string(), quote: z.string() };

export const proposedSummary = z.object({
  interview_id: z.string(),
  summary: z.string(),
  quotes: z.array(z.object(citedQuote)),
  outputs: z.array(z.object({ name: z.string(), value: z.string(), ...citedQuote })),
});

export type ProposedSummary = z.output<typeof proposedSummary>;
