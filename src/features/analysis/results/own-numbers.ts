// Counts are code's. These rules find the ones that a model or an assistant wrote into its own sentences.

const group =
  '(?:participants?|respondents?|interviewees?|interviews?|people|persons?|users?|customers?|employees|agents|them|teilnehmer\\p{L}*|teilnehmende\\p{L}*|befragte\\p{L}*|personen|leute)';
const spelled =
  '(?:two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\\p{L}+teen|(?:twen|thir|for|fif|six|seven|eigh|nine)ty(?:-\\p{L}+)?|hundreds?|dozens?|zwei|drei|vier|fünf|sechs|sieben|acht|neun|zehn)';
const number = `(?:\\d+(?:[.,]\\d+)*|${spelled})`;
const percent = '\\s?(?:%|％|per ?cent|prozent)';
const words = (pattern: string): RegExp => new RegExp(`(?<![\\p{L}\\p{N}])(?:${pattern})(?![\\p{L}\\p{N}])`, 'giu');

/** A count or a share of participants, which no quote can vouch for. */
const headcount = words(
  `(?:${number}(?:${percent})?|half|third|thirds|quarters?|fifths?|hälfte|drittel|viertel)(?: (?:of|der|aller))?(?: (?:the|all|our))? ${group}|(?:one|${number}) (?:in|of|out of|von) (?:the |every )?${number}`,
);
const figure = words(`\\d+(?:[.,]\\d+)*(?:${percent})?|${spelled}${percent}`);
// "Everyone" and "the majority" speak for the participants only as a sentence's subject, and not in "uniforms suit everyone".
const majority = words(
  `(?:most|majority|nearly all|almost all|die meisten|mehrheit)(?: of| der)?(?: the)? ${group}|(?:all|every|alle)(?: of)?(?: the)? (?:participants?|respondents?|interviewees?|befragten?|teilnehmenden)|^(?:most|(?:the|a)(?: \\p{L}+)? majority|(?:nearly|almost) (?:all|everyone)|die meisten|die mehrheit)(?= )|(?:everyone|everybody) (?:agrees|says|said|wants|thinks|feels)|unanimous\\p{L}*`,
);

const squeezed = (text: string): string => text.toLowerCase().replace(/\s/g, '');

/** The first number in some prose that is the writer's own. A figure that a quote holds, such as a price, is not. */
export function ownNumberIn(prose: string, quotes: string[]): string | undefined {
  const counted = prose.match(headcount)?.[0];
  const figures = prose.match(figure) ?? [];
  if (counted || figures.length === 0) return counted;
  const said = new Set(quotes.flatMap((quote) => quote.match(figure) ?? []).map(squeezed));
  return figures.find((each) => !said.has(squeezed(each)));
}

/** The words with which some prose speaks for most or all participants, if it does. */
export function majorityIn(prose: string): string | undefined {
  return prose.match(majority)?.[0];
}
