import { newId } from '../../../../platform/ids.js';
import { lexiconOf } from '../../../../platform/language/detection.js';
import { termsOf } from '../../../../platform/language/terms.js';
import { namer } from '../../../coding/category-names.js';
import { participantCount } from '../../../coding/counting.js';
import { quotability } from '../../corpus/segment.js';
import { categoryFor, type DraftCategory, type DraftFinding } from '../../results/drafts.js';
import { toneCut } from '../../results/tone.js';
import { findingsIn, type Group, outliersIn } from './findings.js';
import { discover, extend, match } from './grouping.js';
import { type Job, type Passage, type Progress, passagesOf, type Result, worded } from './passages.js';
import { type Space, spaceOf } from './space.js';

function notesOn({ language }: Job, space: Space, passages: Passage[]): string[] {
  const figure = (count: number): string => count.toLocaleString('en');
  return [
    "The local coder writes no paraphrases, generalizations or advice of its own: names are participants' phrases, and recommendations are their suggestions.",
    lexiconOf(language)
      ? 'Tone comes from a word list, which misses irony and disagreement put in neutral words. Read the quotes of a consensus or a contradiction before you rely on it.'
      : 'Tone is read only in English and German, so this report has no sentiment, consensus, contradiction or recommendation.',
    ...(space.encoder
      ? []
      : [
          'The built-in encoder reads only English, so these answers were grouped by their words. Set EARSHOT_EMBEDDINGS_URL to group them by meaning too.',
        ]),
    ...(space.sample.length < passages.length
      ? [
          `Categories were formed from ${figure(space.sample.length)} of the ${figure(passages.length)} quotes, drawn evenly from all participants; the others were filed under them.`,
        ]
      : []),
  ];
}

/** Whether a group has a subject or a tone. Passages can be alike in manner alone, as hedges are, and that is no category. */
function hasPoint(members: Passage[], keyTerms: string[]): boolean {
  const share = (test: (passage: Passage) => boolean): number => members.filter(test).length / members.length;
  return (
    share(({ terms }) => terms.some((term) => keyTerms.includes(term))) >= 0.3 ||
    share(({ sentiment }) => Math.abs(sentiment) >= toneCut) >= 0.55
  );
}

function isolated(space: Space, language: string): { categories: DraftCategory[]; findings: DraftFinding[] } {
  const outliers = outliersIn(space, language);
  const category: DraftCategory = {
    id: newId('cat'),
    name: 'Isolated views',
    definition: 'Strongly felt statements that resemble nothing that anyone else said.',
    rule: 'Include a statement only if it fits no other category.',
    kind: 'residual',
  };
  for (const outlier of outliers) outlier.category_id = category.id;
  return { categories: [category], findings: outliers.map(({ id }) => ({ type: 'outlier', unit_ids: [id] })) };
}

/** The whole local analysis. It touches no database, and the same job always gives the same coding. */
export async function code(job: Job, progress: Progress): Promise<Result> {
  const { language, options } = job;
  const { mode, codebook = [] } = options;
  progress('Cutting answers into units', 2);
  const passages = passagesOf(job);
  const codes = codebook.map(({ name, definition, example }) =>
    worded([name, definition, example].filter(Boolean).join('. '), language),
  );
  const space = await spaceOf(job, passages, codes, progress);

  progress('Forming categories', 72);
  const matched = codes.length > 0 ? match(space, codes, language) : [];
  const taken = new Set(matched.flat());
  const found =
    mode === 'deductive'
      ? []
      : discover(
          space,
          space.sample.filter((passage) => !taken.has(passage)),
          options,
          language,
        );
  const sampled = new Set(space.sample);
  extend(
    space,
    [...matched, ...found],
    passages.filter((passage) => !sampled.has(passage)),
  );

  progress('Naming categories', 85);
  const categories = codebook.map(categoryFor);
  const groups: Group[] = categories.map(({ id, name }, at) => ({
    id,
    terms: termsOf(name, language),
    keyTerms: termsOf(name, language),
    members: matched[at] ?? [],
  }));
  const conversational = job.answers.length > 2 * participantCount(job.answers);
  const describe = namer(passages, language, job.guide);
  for (const members of found.filter(({ length }) => mode !== 'mixed' || length >= options.min_frequency)) {
    const { terms, keyTerms, ...wording } = describe(
      members,
      categories.map(({ name }) => name),
    );
    if (conversational && !hasPoint(members, keyTerms)) continue;
    const id = newId('cat');
    categories.push({ id, ...wording, kind: 'inductive' });
    groups.push({ id, terms, keyTerms, members });
  }
  for (const { id, terms, members } of groups) {
    for (const passage of members) {
      const named = terms.filter((term) => passage.terms.includes(term)).length / Math.max(terms.length, 1);
      passage.category_id = id;
      passage.fit = (Math.max(passage.fit, 0) + 0.15 * named + 0.05) * quotability(passage.quote, language);
    }
  }
  const apart = mode === 'deductive' ? { categories: [], findings: [] } : isolated(space, language);
  return {
    model: space.encoder,
    notes: notesOn(job, space, passages),
    categories: [...categories, ...apart.categories],
    findings: [...findingsIn(groups, passages, space, language), ...apart.findings],
    units: passages.map(({ id, message_id, start, end, quote, sentiment, fit, category_id }) => ({
      id,
      message_id,
      start,
      end,
      quote,
      sentiment,
      fit,
      category_id,
    })),
  };
}
