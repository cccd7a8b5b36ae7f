import { builtInEncoder, encodeAt, encodeHere } from '../../../../platform/models/encoder.js';
import { meanOf } from '../../../../platform/models/vectors.js';
import { oneEachFirst } from '../../../coding/counting.js';
import { nounReader } from '../../../coding/phrases.js';
import { seeded } from './cluster.js';
import { hashed, joined, quickViews, type Share, type View } from './features.js';
import { type Job, type Passage, type Progress, smallStudy, type Worded, worded } from './passages.js';

/** Gives the vectors for a study's passages and codes. */
export interface Space {
  /** The passages that categories are formed from. In all but large studies, every one. */
  sample: Passage[];
  /** The best vector, which exists only for the sample and the codes. */
  full: View;
  /** A cheaper vector that needs no encoder, and so exists for any passage. */
  quick: View;
  /** The encoder's own vector, not measured from the average. It shows whether two texts are alike at all. */
  meaning?: View;
  encoder: string | null;
}

// These bound the time and memory of a run: the encoder reads about 1,400 words a second.
const mostSampled = 3000;
const mostEncodedWords = 22_000;

const otherSubjects = [
  'rain wind weather forecast',
  'soup recipe onions cooking',
  'river mountain hiking map',
  'football match goal referee',
  'violin concert orchestra',
  'ancient history empire war',
  'garden flowers spring seeds',
  'planet telescope stars orbit',
];

function sampleOf(passages: Passage[], mostWords: number): Passage[] {
  const random = seeded();
  const shuffled = passages.map((passage) => ({ passage, key: random() })).sort((a, b) => a.key - b.key);
  let words = 0;
  const taken = new Set(
    oneEachFirst(shuffled.map(({ passage }) => passage))
      .slice(0, mostSampled)
      .filter((passage) => {
        words += passage.words.length;
        return words <= mostWords;
      }),
  );
  return passages.filter((passage) => taken.has(passage));
}

export async function spaceOf(
  { language, endpoint }: Job,
  passages: Passage[],
  codes: Worded[],
  progress: Progress,
): Promise<Space> {
  const builtIn = !endpoint && language === 'en';
  const sample = sampleOf(passages, builtIn ? mostEncodedWords : Number.POSITIVE_INFINITY);
  const [stems, words] = quickViews(passages, codes, language);
  const nouns: Share[] =
    passages.length > smallStudy ? [] : [[hashed(passages, nounReader(passages, language), codes), 0.5]];
  const quick = joined([[stems, 0.5], [words, 0.5], ...nouns], sample);
  if (!endpoint && !builtIn) return { sample, full: quick, quick, encoder: null };
  const strangers = otherSubjects.map((subject) => worded(subject, 'en'));
  const texts = [...sample, ...codes, ...strangers];
  // Without its small words a text takes the built-in encoder half as long, and is grouped by subject, not by style.
  const vectors = await (endpoint ? encodeAt(endpoint) : encodeHere)(
    texts.map((text) => (endpoint ? text.quote : text.words.join(' ').slice(0, 400).toWellFormed())),
    (done) => progress('Reading for meaning', 10 + (60 * done) / texts.length),
  );
  const encoded = new Map(texts.map((text, at) => [text, vectors[at]]));
  const meaning: View = (text) => encoded.get(text) ?? new Float32Array();
  const full = joined(
    [[stems, 0.3], [words, 0.3], ...nouns, [meaning, endpoint ? 0.9 : 0.4, meanOf(strangers.map(meaning))]],
    sample,
  );
  return { sample, full, quick, meaning, encoder: endpoint?.model ?? builtInEncoder };
}
