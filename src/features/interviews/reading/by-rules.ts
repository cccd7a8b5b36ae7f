import type { App } from '../../../platform/app/app.js';
import { placesOf } from '../../../platform/language/spans.js';
import { type Texts, textsFor } from '../../../platform/language/texts/index.js';
import { plain, readLength, shareIn, stemsOf, wordCount } from '../../../platform/language/words.js';
import type { Spec } from '../../studies/spec/spec.js';
import { type Line, previousOf, requests, type State } from '../state.js';
import { isAside, isGrave, yesOrNo } from './cues.js';
import { type Part, partsOf } from './intents.js';
import { type Cue, type Fact, type Given, isFact, type Reading } from './reading.js';
import { guessValue, readValue } from './values.js';

/** What a reader has before it. `state` is the one before the new messages. */
export interface Reader {
  spec: Spec;
  state: State;
  transcript: Line[];
}

export const newWords = (transcript: Line[]): Line[] =>
  transcript.filter(({ pending, kind }) => pending && kind !== 'control');

export const earlierAnswers = (transcript: Line[]): Line[] =>
  transcript.filter(({ pending, role, kind }) => !pending && role === 'participant' && kind !== 'control');

/** "I meant 6": a new value for the latest structured question that it fits. */
function amendment({ spec, state, transcript }: Reader, text: string, texts: Texts): Given | undefined {
  const rest = text.split(texts.hears.correction).slice(1).at(-1);
  // After "I could not tell which you meant", it is about the open question.
  if (!rest || (state.awaiting === 'value' && (state.confirm || state.questions[state.current ?? '']?.retries)))
    return undefined;
  for (const { question_id, meta } of earlierAnswers(transcript).slice(-6).reverse()) {
    const question = spec.questions.find(({ id }) => id === question_id);
    if (!question || JSON.parse(meta).value === undefined) continue;
    const sure = readValue(question, rest, spec.language);
    const value = sure?.value ?? (wordCount(rest) <= 6 ? guessValue(question, rest, spec.language) : undefined);
    if (value !== undefined) return { question: question.id, value, doubtful: !sure?.bare };
  }
  return undefined;
}

/** The answers that "delete what I said about my manager" is about, or else the last one. */
function retracted({ transcript }: Reader, text: string, { hears }: Texts): number[] {
  const answers = earlierAnswers(transcript).filter(({ kind }) => kind !== 'aside');
  const subject = stemsOf(plain(text).split(hears.about).slice(1).join(' '), hears.common);
  const about = answers.filter((answer) => shareIn(subject, stemsOf(answer.text, hears.common)) >= 0.5);
  return (about.length > 0 ? about : answers.slice(-1)).map(({ seq }) => seq);
}

/** The question before, if the words go on with its answer although the next question is out. */
function continued({ spec, state, transcript }: Reader, text: string, { hears, judges }: Texts): string | undefined {
  const question = spec.questions.find(({ id }) => id === state.current);
  const justAsked =
    transcript.findLast(({ role, kind }) => role === 'interviewer' && kind !== 'notice')?.kind === 'ask';
  if (!question || !justAsked || !hears.continuing.test(plain(text)) || wordCount(text) < 3) return undefined;
  const invitesMore = judges.invitesMore.test(plain(question.text));
  const onSubject = shareIn(stemsOf(question.text, hears.common), stemsOf(text, hears.common)) >= 0.5;
  return invitesMore || onSubject ? undefined : previousOf(state);
}

/** The rules tell fewer questions apart than a model does, so they give each fact that may have been meant. */
function widened(fact: Fact, { transcript }: Reader, { says }: Texts): Fact[] {
  if (fact === 'choice') return [fact, 'leaving'];
  return fact === 'erasure' && transcript.some(({ text }) => text.includes(says.erased)) ? ['erased', fact] : [fact];
}

/** Reads the new messages with no model. What it is unsure of it marks as doubtful, so that the person is asked. */
export async function readByRules(app: Pick<App, 'env' | 'log'>, reader: Reader): Promise<Reading> {
  const { spec, state, transcript } = reader;
  const texts = textsFor(spec.language);
  const lines = newWords(transcript);
  const said = lines.map(({ text }) => text.slice(0, readLength)).join('\n');
  if (lines.length === 0) return { answers: false };
  const amended = wordCount(said) <= 20 ? amendment(reader, said, texts) : undefined;
  if (amended) return { answers: false, values: [amended] };

  // "Slowed down how?" hands the question's own words back.
  const question = spec.questions.find(({ id }) => id === state.current)?.text ?? '';
  const echoes = shareIn(stemsOf(said, texts.hears.common), stemsOf(question, texts.hears.common)) >= 0.5;
  if (echoes && said.endsWith('?') && wordCount(said) <= 6 && texts.judges.questionWord.test(plain(said)))
    return { answers: false, cue: 'unclear' };

  const parts: (Part & { line: Line })[] = [];
  for (const line of lines) {
    // An option may read like a request ("Not sure", "Stop"), and is an answer all the same.
    const own =
      line.kind === 'value'
        ? [{ text: line.text }]
        : await partsOf(
            app,
            line.text,
            state.language ?? spec.language,
            state.phase === 'paused' || state.confirm !== undefined,
          );
    // "Email, and please don't call" holds a plain value, which a merely likely request does not overrule.
    const valued = JSON.parse(line.meta).value !== undefined;
    const isWeak = ({ intent, doubtful }: Part): boolean =>
      valued && own.length === 1 && doubtful === true && requests.some((each) => each === intent);
    parts.push(...own.map((part) => ({ ...(isWeak(part) ? { text: part.text } : part), line })));
  }

  const cued = (cue: Cue): boolean => parts.some(({ intent }) => intent === cue);
  const asked = requests.flatMap((request) => parts.filter(({ intent }) => intent === request))[0];
  const request = requests.find((each) => each === asked?.intent);
  const goesOn = parts.some(({ intent }) => intent === 'goes_on');
  const apart = parts.filter(
    ({ intent }) => intent === 'goes_on' || isAside(intent) || requests.some((each) => each === intent),
  );
  const stored = lines.map(({ meta }) => JSON.parse(meta).value).findLast((value) => value !== undefined);
  // Beside a request, "Sorry." or "Hang on." is no answer.
  const answering = parts.filter(
    (part) =>
      !apart.includes(part) &&
      (apart.length === 0 ||
        (!texts.judges.bland.test(plain(part.text)) && stemsOf(part.text, texts.hears.common).size > 1)),
  );
  const answers = answering.length > 0 || stored !== undefined;
  const grave = (['crisis', 'distress', 'disclosure'] as const).find(cued);
  const empty = stored === undefined && answering.every(({ intent }) => intent);
  const cue =
    grave ??
    (answers
      ? empty
        ? answering.at(-1)?.intent
        : undefined
      : apart.findLast(({ intent }) => isAside(intent))?.intent);
  const reading: Reading = {
    answers,
    cue: cue as Cue | undefined,
    request,
    goesOn,
    doubtful: asked?.doubtful || (request === 'stop' && state.confirm?.what !== 'stop'),
    facts: [...new Set(apart.map(({ intent }) => intent).filter(isFact))].flatMap((fact) =>
      widened(fact, reader, texts),
    ),
    erase: request === 'retract' ? retracted(reader, asked?.text ?? '', texts) : undefined,
    asides: apart.flatMap(({ line, text }) =>
      placesOf(line.text, text).map(({ start, end }) => ({ seq: line.seq, start, end })),
    ),
  };
  if (!answers || isGrave(reading.cue)) return withValue(reading, reader, stored);
  if (state.awaiting === 'closing' && wordCount(said) <= 6 && yesOrNo(said, texts) !== undefined)
    return { answers: false, objects: yesOrNo(said, texts) === false };
  const under = stored === undefined ? continued(reader, said, texts) : undefined;
  if (under) return { ...reading, under };
  return withValue(reading, reader, stored, cue || request ? undefined : answering.map(({ text }) => text).join(' '));
}

/** Adds the plain value that was stored with a message, or else a guess from `words` for the person to confirm. */
function withValue(reading: Reading, { spec, state }: Reader, stored?: Given['value'], words?: string): Reading {
  const question = spec.questions.find(({ id }) => id === state.current);
  if (!question || state.awaiting !== 'value') return reading;
  const value = stored ?? (words ? guessValue(question, words, spec.language) : undefined);
  if (value === undefined) return reading;
  return { ...reading, values: [{ question: question.id, value, doubtful: stored === undefined }] };
}
