// Recognises closed questions as people write them, in English and German. When in doubt, a question stays open.
import { mostOptionChars, mostOptions, type Question } from '../spec/question.js';

export type Closed = Pick<Question, 'type'> & Partial<Pick<Question, 'options' | 'min' | 'max'>>;

/** No question is longer, and the patterns below would be slow on a line that is. */
const mostChars = 1500;
const numbers: Record<string, number> = { zero: 0, null: 0, one: 1, eins: 1, three: 3, drei: 3, four: 4, vier: 4 };
Object.assign(numbers, { five: 5, fünf: 5, six: 6, sechs: 6, seven: 7, sieben: 7, ten: 10, zehn: 10 });
const low = '(0|1|zero|null|one|eins)';
const high = '(10|[3-9]|three|drei|four|vier|five|fünf|six|sechs|seven|sieben|ten|zehn)';
const anchor = String.raw`(?: ?\([^()]{1,40}\)| ?= ?[^\d=]{1,40}?)?`;
const range = String.raw`(?<![\w.,$€£])${low}${anchor}(?: ?[-–—] ?| ?\.{2,3} ?| (?:to|through|bis) )${high}(?![\p{L}\d]|[.,:]\d)`;
/** After a range, these show that it counts something and is no scale. */
const counted = String.raw`(?! ?(?:%|[ap]\.?m\b|(?:min|sec|hour|hr|day|week|month|year|time|word|sentence|thing|example|reason|people|item|uhr|stunde|tag|woche|monat|jahr|mal|sätz|beispiel)\p{L}{0,4}\b))`;
const pattern = (source: string): RegExp => new RegExp(source, 'iu');
const anyRange = pattern(range + counted);
const bareRange = pattern(
  `^(?:(?:scale|rating|rate|score|likert|nps|skala):? (?:of |from |von )?)?${range}(?: (?:scale|stars|rating|points|sterne))?$`,
);
const anchored = pattern(
  String.raw`\b${low} ?(?:[=:–-] ?\p{L}|is |being |means ).{1,120}\b${high} ?(?:[=:–-] ?\p{L}|is |being |means )(?!.*\d ?=)`,
);
const outOf = pattern(
  String.raw`(?<!(?:\d|one|two|three|four|five|six|seven|eight|nine) )\bout of ${high}\b(?= ?[,.?:)]|$| stars| how| what)|\b(5|7|10|five|seven|ten)[- ]point scale`,
);
const rates =
  /\b(?:scale|rat(?:e|ing)|score|stars|likert|how (?!many|much time|long|old|do|did|does|was)\p{L}+|out of|skala|bewert\p{L}+|note|wie (?!viele|lange|alt)\p{L}+)\b|^(?:from|von) /iu;
const invitesWords = /^(?:why|tell|describe|walk|explain|talk|warum|erzähl|beschreib)/i;

const yesOrNo = /^(?:y(?:es)?|ja?)(?: ?[/|,-] ?| or | oder )(?:no?|nein)\??$/i;
const picksMany =
  /\b(?:all that appl(?:y|ies)|(?:select|choose|pick|tick|check|mark) (?:all|any|as many|up to|several|one or more|(?:the |your )?(?:top )?(?:[2-9]|two|three))|multi(?:ple)?[- ]?(?:select|answers)|mehrfach\p{L}*|alle zutreffenden)/iu;
const picksOne =
  /\b(?:(?:select|choose|pick|tick|check|mark) (?:only |just )?one|(?:single|multiple)[- ]choice|einfachauswahl)\b/i;
const ranks =
  /\brank$|(?:^|\b(?:please|you) |[(.?] ?)(?:rank|order these|sort these)\b|\brank(?:\/| order| the| your)|\bin order of\b|\b(?:ranking|rangfolge|ordnen sie)\b/i;
export const asksForOrder = (text: string): boolean => ranks.test(text) && !/all that appl/i.test(text);
const saysHow = (text: string): boolean => [picksMany, picksOne, ranks].some((cue) => cue.test(text));
export const optionsLabel =
  /^(?:(?:answer |response )?(?:options|choices)|answers|scale|antwort(?:optionen|möglichkeiten)|skala):\s*/i;

function scale(from: string, to: string, text: string): Closed {
  const [min = 1, max = 5] = [from, to].map((end) => numbers[end.toLowerCase()] ?? Number(end));
  return min === 0 && max === 10 && /recommend|empfehl|\bnps\b/i.test(text)
    ? { type: 'nps' }
    : { type: 'scale', min, max };
}

/** A scale that the question's own words give: "on a scale of 1 to 5", "out of ten", "(1 = poor, 5 = great)". */
export function scaleIn(text: string): Closed | undefined {
  if (text.length > mostChars || invitesWords.test(text)) return undefined;
  const bracketed = /\((?:[01]|scale|skala)\b[^()]*\)[?.:]?$|, [01] ?[-–] ?\d+\?$/i.test(text);
  const [, from, to] = ((rates.test(text) || bracketed) && text.match(anyRange)) || text.match(anchored) || [];
  if (from && to) return scale(from, to, text);
  const top = text.match(outOf)?.slice(1).find(Boolean);
  if (top) return scale(/^(10|ten)$/i.test(top) ? '0' : '1', top, text);
  return /\(NPS\)/.test(text) ? { type: 'nps' } : undefined;
}

/** Where a screener sends the moderator next. The participant must not see it. */
const routing =
  / ?(?:[-–—=]+>?|→|[[(]) ?(?:continue|terminate|end(?: (?:the )?interview)?|screen out|disqualify|(?:skip|go) to [^()[\]]{1,30})[\])]?$/i;

/** A choice between these options, if a study can hold them. */
export function choiceOf(question: string, written: string[]): Closed | undefined {
  const options = written.map((option) =>
    withoutBlank(option)
      .replace(routing, '')
      .replace(/\s*(?:\((?:please )?(?:specify|state|describe)[^()]*\))?[:.,;]?$/i, ''),
  );
  if (options.length === 2 && yesOrNo.test(options.join('/'))) return { type: 'yes_no' };
  const [first = '', last = ''] = [options[0], options.at(-1)];
  if (options.length > 2 && /^[01]$/.test(first) && options.every((option, at) => option === `${Number(first) + at}`))
    return options.length <= 11 && Number(last) <= 10 ? scale(first, last, question) : undefined;
  const fits = options.every((option) => option && option.length <= mostOptionChars);
  const differ = new Set(options.map((option) => option.toLowerCase())).size === options.length;
  if (!fits || !differ || options.length < 2 || options.length > mostOptions) return undefined;
  const plural =
    /^(?:which|what) (?:of (?:these|the following)(?: \p{L}+)?|\p{L}+[^\Wsu]s) (?:do|have|did) you (?!.*\b(?:most|best|prefer|mainly))/iu;
  const many = picksMany.test(question) || (plural.test(question) && !picksOne.test(question));
  return { type: ranks.test(question) ? 'ranking' : many ? 'multiple' : 'single', options };
}

/** The answers that a piece of text lists. Commas list examples too, so they count only where a choice is `announced`. */
export function answersIn(question: string, list: string, announced: boolean): Closed | undefined {
  const text = list.replace(optionsLabel, '').trim();
  if (yesOrNo.test(text)) return { type: 'yes_no' };
  const [, from, to] = text.match(bareRange) ?? [];
  if (from && to) return scale(from, to, `${question} ${text}`);
  if (/^\d(?: +\d+)+$/.test(text)) return choiceOf(question, text.split(/ +/));
  const marked = text.split(/(?:^|\s)(?:[☐□○◯]|\[ ?\]|\( ?\)|\(?[a-hA-H]\))\s*/);
  if (marked.length > 2 && marked[0] === '')
    return choiceOf(
      question,
      marked.slice(1).map((option) => option.trim()),
    );
  const sure = announced || text !== list.trim() || saysHow(question);
  const slashed = text.split(' / ');
  if (slashed.length > 1 && (sure || slashed.length > 2) && !/^e\.?g\b|\betc\b/i.test(text))
    return choiceOf(question, slashed);
  if (
    /[?:]|\b(?:e\.?g|etc|i\.e|such as|for example|z\. ?B|usw|why|similar|and\/or)\b|…|\.{3}|^(?:if|probe)\b/i.test(text)
  )
    return undefined;
  if (!sure && invitesWords.test(question)) return undefined;
  const commas = sure || /, [^,]+ (?:or|oder) /.test(text) ? [/ ?[,;] (?:or |oder )?| or | oder /] : [];
  const options = [/ [/|] /, /[/|]/, ...commas].map((mark) => text.split(mark)).find((parts) => parts.length > 1) ?? [];
  const isShort = options.every((option) => sure || option.replace(routing, '').trim().split(' ').length <= 6);
  return isShort
    ? choiceOf(
        question,
        options.map((option) => option.trim()),
      )
    : undefined;
}

/** A line to write the answer on is no part of the question. One inside the sentence is a placeholder, and stays. */
export function withoutBlank(text: string): string {
  if (text.length > mostChars) return text;
  return text
    .replace(/(?<=[?.:)] ?)(?:_{2,}|\[ *\]) ?\/ ?(5|7|10)$/, (_all, top: string) => ` (${top === '10' ? 0 : 1}-${top})`)
    .replace(
      /(?<=[?.:)\]？]|^other|^sonstiges) ?(?:(?:answer|antwort|score|rating): ?)?[$€£]?(?:\[?_{3,}\]?|(?<!\.{3})\.{5,}|…{2,})(?: ?[\p{L}%/]{1,12})?(?=$| \(| \p{Lu})/iu,
      '',
    )
    .replace(/ {2,}/g, ' ')
    .trim();
}

const planField =
  /\b(?:format|type|location|method|mode|duration|recording|status|platform|level|size|participants?)\b/i;

/** Takes the answers off a question's line: "(1-5)", "[yes/no]", "? Berlin / London", ": a) Tea b) Coffee". */
export function liftAnswers(line: string): { text: string; closed?: Closed } {
  const text = withoutBlank(line);
  if (text.length > mostChars) return { text };
  for (const { 0: whole, 1: inner = '', index } of text.matchAll(/ ?[[(]([^[\]()]{3,400})[\])]/g)) {
    const [before, after] = [text.slice(0, index), text.slice(index + whole.length)];
    const stem = `${before}${after}`.trim();
    const [, cue = '', list = inner] = inner.match(/^([^:]{3,40}): (.+)/)?.filter(() => saysHow(inner)) ?? [];
    const closed = /[?？] .*(?:[?？]|[^.!)]$)/.test(before)
      ? undefined
      : answersIn(`${stem} ${cue}`.trim(), list, false);
    if (!closed || !stem) continue;
    // "[product/service]" and "the app (iOS/Android)" are part of their sentence.
    const apart = /[?？.:)]["”]?$/.test(before);
    const ends = /^[?？.:]?(?:$| [\p{Lu}(])/u.test(after);
    const isList = whole.endsWith(')') && ends && (/ [/|] /.test(list) || (closed.options?.length ?? 0) > 2);
    if (closed.options && !apart && !isList) continue;
    // The ends of a scale may have labels, which the participant needs.
    if (!closed.options && inner.includes('=')) return { text: text.replace(whole, ` (${inner})`), closed };
    return { text: stem.replace(/:$/, ''), closed };
  }
  const [, stem, list] =
    text.match(/^([^?？]+[?？](?: \([^()]*\))?) (?:[-–—] )?(.+)$/) ??
    text.match(/^([^:?]{3,}?)(?::| [-–—]) (.+?)\??$/) ??
    [];
  const closed = stem && list ? answersIn(stem, list.replace(/\.$/, ''), false) : undefined;
  // "Format: Phone / Video" is a line of the plan.
  const asks = /[?？]/.test(text) || saysHow(text) || /\b(?:you|your|rate|sie|du)\b/i.test(stem ?? '');
  const isSteps = (closed?.options?.length ?? 0) > 2 && list?.includes(' / ') && !planField.test(stem ?? '');
  if (closed && stem && (asks || isSteps)) return { text: stem, closed };
  // With a line to write on, "Your favourite crop:" asks.
  return { text: text !== line && /^your .*:$/i.test(text) ? text.slice(0, -1) : text };
}

/** Whether a line is a closed question even with no question mark, as "Rate your week (1-5)" is. */
export function looksClosed(line: string): boolean {
  if (line.length > mostChars) return false;
  const { text, closed } = liftAnswers(line);
  const rated = /^(?:please )?(?:rate|score|on a scale|from|out of|how|bewerte|auf einer)|\)$/i.test(text);
  const isPart = /^(?:part|section|questions?|tasks?|days?|weeks?|steps?|teil|fragen)\b[^ ]* ?\w{0,3}$/i.test(text);
  // A bare "Tools (Jira / Slack)" is a heading.
  const listed = closed && !isPart && (!closed.options || / \/ .+ \/ |\b(?:you|your|which|where)\b/i.test(line));
  return Boolean(listed || (rated && scaleIn(text)) || (saysHow(text) && !/^ranking$/i.test(text)));
}

const graded =
  /^(?:\d|[<>$€£]|(?:very|somewhat|quite|fairly|slightly|extremely|strongly|not|neither|too|far too|less than|more than|under|over|yes|no|maybe|never|rarely|sometimes|often|always|daily|weekly|monthly|once|good|bad|poor|fair|great|excellent|okay|ok|easy|hard|neutral|agree|disagree|(?:dis|un)?satisfied|low|medium|high|ja|nein|sehr|eher|nie|selten|oft|immer|täglich|gut|schlecht)\b)/i;
const lastResort =
  /^(?:other|none(?: of .*)?|something else|prefer not.*|(?:i )?don['’]t know|not sure|n\/a|sonstiges?|andere|keine.*)(?:$|[ ]?[(:_])/i;
const selects =
  /(?:^|, )(?:(?:in|at|on|from|to) )?(?:which|where (?:do|are) you|how (?:often|many|much|long|old|likely|satisfied)|what(?: is|['’]s) your|what (?:\p{L}+ |time of \p{L}+ )(?:are you|do you (?:prefer|work))|(?:do|would) you prefer|welche\p{L}?|wo |wie (?:oft|viele|lange|alt))/iu;
/** What a moderator notes to ask about, which is nobody's answer. */
const aspect =
  /\b(?:responsibilit|challenge|pain point|example|reason|frequency|background|experience|goal|motivation|frustration|barrier|impact|size|tenure|duration|context|detail|why|how|what|who|gründe|beispiel)/i;

/** Whether short lines under a question are its answers, and not cues to probe with. */
export function areOptions(question: string, lines: string[]): boolean {
  if (lines.length < 2) return false;
  if (saysHow(question) || lines.some((line) => lastResort.test(line))) return true;
  if (invitesWords.test(question)) return false;
  if (lines.filter((line) => graded.test(line)).length >= lines.length / 2) return true;
  return selects.test(question) && !lines.some((line) => aspect.test(line) || line.split(' ').length > 8);
}
