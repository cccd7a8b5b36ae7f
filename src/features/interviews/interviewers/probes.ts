import { type Texts, textsFor } from '../../../platform/language/texts/index.js';
import { plain, readLength, sentencesOf, wordCount } from '../../../platform/language/words.js';
import { castOf } from '../../studies/personas/cast.js';
import type { Question } from '../../studies/spec/question.js';
import { type ProbeKind, probeKinds } from '../../studies/spec/style.js';
import { vagueWordIn, yesOrNo } from '../reading/cues.js';
import type { Asking } from '../state.js';
import { isRequest, isYesNo, showsEmotion } from '../wording/wording.js';
import type { Briefing, Utterance } from './briefing.js';
import { isAnswered } from './earlier-answers.js';
import { echoOf } from './echo.js';

const isNew = (probe: string, { asked }: Briefing): boolean => !asked.some((text) => text.includes(probe));
const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** Splits a probe with several questions, such as "Do you download it? If so, what for?". */
function splitQuestions(probe: string): string[] {
  const sentences = sentencesOf(probe);
  return sentences.every((sentence) => sentence.endsWith('?')) ? sentences : [probe];
}

/** Turns a bare cue from the guide, such as "printing", into a question. */
function askable(probe: string, texts: Texts): string {
  const bare =
    !/[.?!？。]["”)]?$/.test(probe) &&
    wordCount(probe) <= 5 &&
    !isRequest(probe, texts) &&
    !texts.judges.why.test(plain(probe));
  return bare ? texts.probes.topic(probe) : probe;
}

/** Whether the person said yes or no to the main question, or to one of its probes. */
function polarityOf(
  question: Question,
  probe: string | undefined,
  { transcript, spec }: Briefing,
): boolean | undefined {
  const lines = transcript.filter(({ question_id, kind }) => question_id === question.id && kind !== 'control');
  const at =
    probe === undefined ? -1 : lines.findIndex(({ role, text }) => role === 'interviewer' && text.includes(probe));
  const answers = lines.slice(at + 1).filter(({ role }) => role === 'participant');
  if (probe === undefined && question.type === 'yes_no')
    return answers.map(({ meta }) => JSON.parse(meta).value).findLast((value) => typeof value === 'boolean');
  return answers[0] && yesOrNo(answers[0].text, textsFor(spec.language));
}

export interface GuideProbe {
  text: string;
  /** Its "if yes" or "if no" has just come true. */
  due: boolean;
}

/** The guide's probes that still make sense, those that are due first, then in their author's order. */
export function guideProbes(question: Question, briefing: Briefing): GuideProbe[] {
  const texts = textsFor(briefing.spec.language);
  const { ifYes, ifNo, ifOther, why } = texts.judges;
  const closed = question.type === 'yes_no' || isYesNo(question.text, texts);
  const denied = closed && polarityOf(question, undefined, briefing) === false;
  const usable: GuideProbe[] = [];
  let parent: string | undefined;
  for (const probe of question.probes.flatMap(splitQuestions)) {
    const condition = [ifYes, ifNo].find((each) => each.test(probe));
    if (condition) {
      // A condition is about the closed probe before it, or else about the question.
      if (parent !== undefined && !briefing.asked.at(-1)?.includes(parent)) continue;
      const polarity = polarityOf(question, parent, briefing);
      const text = askable(capital(probe.replace(condition, '')), texts);
      if (polarity === (condition === ifYes) && isNew(probe, briefing)) usable.push({ text, due: true });
      else if (polarity === undefined && condition === ifYes && isNew(text, briefing))
        usable.push({ text: probe, due: false });
    } else if (!ifOther.test(probe)) {
      parent = isYesNo(probe, texts) ? probe : undefined;
      // After a "no", most probes ask about something that did not happen.
      if (!denied || why.test(plain(probe))) usable.push({ text: askable(probe, texts), due: false });
    }
  }
  return usable
    .filter(({ text }) => isNew(text, briefing) && !isAnswered(text, briefing))
    .sort((a, b) => Number(b.due) - Number(a.due));
}

/** The open "why" after a structured answer. */
export function whyOf(question: Question, briefing: Briefing): string {
  const texts = textsFor(briefing.spec.language);
  const { amended, value = amended } = briefing.hearing;
  const [own] = guideProbes(question, briefing);
  if (own) return own.text;
  const answer =
    typeof value === 'boolean'
      ? texts[value ? 'yes' : 'no']
      : [value]
          .flat()
          .slice(0, question.type === 'ranking' ? 1 : 3)
          .join(', ');
  const ways = answer ? texts.probes.why(answer.replace(/[?？]/g, '')) : [];
  const turn = briefing.asked.length % Math.max(ways.length, 1);
  const fresh = [...ways.slice(turn), ...ways.slice(0, turn)].find((way) => isNew(way, briefing));
  return fresh ?? texts.probes.whyOf(question.text.replace(/[?？]/g, ''));
}

/** Whether the person met the last three follow-ups with a word or two. They then get one only now and then. */
function repliesTersely({ transcript }: Briefing): boolean {
  const replies = transcript.filter((_line, at) => transcript[at - 1]?.kind === 'probe').slice(-3);
  const lately = transcript.filter(({ role }) => role === 'interviewer').slice(-3);
  return (
    replies.length === 3 &&
    replies.every(({ text }) => wordCount(text) <= 3) &&
    lately.some(({ kind }) => kind === 'probe')
  );
}

function generalProbe(kinds: ProbeKind[], briefing: Briefing): string | undefined {
  const { probes } = textsFor(briefing.spec.language);
  const unused = (kind: ProbeKind): string[] => probes[kind].filter((probe) => isNew(probe, briefing));
  const used = (kind: ProbeKind): number => probes[kind].length - unused(kind).length;
  // The kinds take turns, so that the follow-ups do not all sound alike.
  return [...kinds.toSorted((a, b) => used(a) - used(b)), ...probeKinds.filter((kind) => kind !== 'change')].flatMap(
    unused,
  )[0];
}

/** A general follow-up that first quotes the person's own words, unless they were quoted often just before. */
function probeWithQuote(
  kinds: ProbeKind[],
  question: Question,
  echo: boolean,
  briefing: Briefing,
): Utterance | undefined {
  const texts = textsFor(briefing.spec.language);
  const probe = generalProbe(kinds, briefing);
  if (!probe) return undefined;
  const mirrors = briefing.asked.slice(-3).filter((text) => texts.judges.mirroring.test(plain(text))).length;
  const phrase = echo && mirrors < 2 ? echoOf(briefing.hearing.said, question.text, texts) : undefined;
  if (!phrase || !isNew(phrase, briefing)) return { lead: [], question: probe };
  const isThing = texts.hears.thing.exec(phrase)?.[0] === phrase || wordCount(phrase) === 1;
  return { lead: [texts.says.echoes[isThing ? 'thing' : 'statement'](phrase)], question: probe };
}

/** The follow-up that an answer calls for, if it calls for one. */
export function probeFor({ question, speaker }: Asking, briefing: Briefing): Utterance | undefined {
  const { spec, state, hearing, transcript, asked } = briefing;
  const texts = textsFor(spec.language);
  const { under_words, on_vague, on_emotion, echo, prefer } = (castOf(spec)[speaker] ?? castOf(spec)[0]).probing;
  const { said } = hearing;
  const words = wordCount(said);
  const probes = state.questions[question.id]?.probes ?? 0;
  const plainly = (probe?: string): Utterance | undefined => (probe ? { lead: [], question: probe } : undefined);

  const all = guideProbes(question, briefing);
  const [own] = all;
  if (own?.due) return plainly(own.text);
  // A feeling is followed up before the guide's next probe.
  if (on_emotion && probes === 0 && showsEmotion(said, texts))
    return probeWithQuote(['feeling', 'change'], question, echo, briefing);
  // A probe such as "How long did that take?" needs something for "that" to be.
  const empty = texts.judges.bland.test(plain(said)) || texts.hears.nothing.test(plain(said));
  const fitting = empty ? all.find(({ text }) => !texts.judges.pointsBack.test(plain(text))) : own;
  if (fitting && words < under_words * 2.5) return plainly(fitting.text);
  if (texts.hears.nothing.test(plain(said))) return undefined;
  if (question.type !== 'open' || repliesTersely(briefing)) return undefined;

  const put = probes === 0 ? question.text : (sentencesOf(asked.at(-1) ?? '').at(-1) ?? '');
  const closed = isYesNo(put, texts);
  const polarity = yesOrNo(said, texts);
  const vague = on_vague ? vagueWordIn(said, texts) : undefined;
  if (((closed || probes > 0) && polarity === false) || (texts.judges.factual.test(plain(put)) && !vague))
    return undefined;
  if (closed && polarity && words < Math.min(under_words, 4))
    return plainly(texts.probes.afterYes.find((probe) => isNew(probe, briefing)));

  // A thin answer gets one follow-up. It gets more only if the researcher set more than the usual depth.
  if (probes >= Math.max(question.depth - 1, 1)) return undefined;
  if (empty) return plainly(texts.probes.afterYes.find((probe) => isNew(probe, briefing)));
  if (vague && words <= 4 && isNew(texts.probes.vague(vague), briefing)) return plainly(texts.probes.vague(vague));
  const answers = transcript.filter(({ kind, question_id }) => kind === 'answer' && question_id === question.id);
  const total = answers.reduce((sum, { text }) => sum + wordCount(text.slice(0, readLength)), 0);
  return vague || Math.max(total, words) < under_words ? probeWithQuote(prefer, question, echo, briefing) : undefined;
}
