import type { Asked } from './anthropic.js';

const subjects = ['laptop', 'wiki', 'buddy', 'access', 'meeting', 'team', 'idea', 'time', 'image', 'client'];
const subjectsOf = (text: string) => subjects.filter((subject) => text.toLowerCase().includes(subject));
const praises = (text: string) => /\b(love|great|wonderful|helped)\b/.test(text);
const numbered = (texts: Record<string, string>) =>
  Object.entries(texts).map(([id, text]) => ({ id: Number(id), text }));

/** The quotes of a prompt that shows them under their questions. */
export const quotesIn = (answers) => answers.flatMap(({ quotes }) => numbered(quotes));

const claimOn = (subject: string, quotes: Record<string, string>) => ({
  claim: `The ${subject} is a burden.`,
  opposite: `The ${subject} is a joy.`,
  quotes: numbered(quotes)
    .slice(0, 3)
    .map(({ id }) => id),
});

/**
 * An honest model for the model coder and `ask`, for `fakeAnthropic`. A unit is a sentence and its categories are its
 * keywords. Each keyword's claim is that it is a burden, which a sentence opposes if it praises.
 */
export function codingModel({ fields, prompt }: Asked) {
  const data = JSON.parse(prompt);
  switch (fields[0]) {
    case 'answers':
      return {
        answers: data.answers.map(({ id, sentences }) => ({
          id,
          units: numbered(sentences).map(({ id: at, text }) => ({
            from: at,
            to: at,
            generalization: subjectsOf(text)[0] ?? 'other',
            paraphrase: `In short: ${text.replaceAll('"', '').slice(0, 60)}`,
            tone: 0,
          })),
        })),
      };
    case 'categories':
      return {
        categories: subjectsOf(data.generalizations.join()).map((text) => ({
          name: `On ${text}`,
          definition: `Remarks on ${text}.`,
          rule: `Include any ${text}.`,
          background: false,
        })),
      };
    case 'merges':
      return { merges: [], splits: [], added: [] };
    case 'filed':
      return {
        filed: quotesIn(data.answers).map(({ id, text }) => ({
          id,
          in: subjectsOf(text).flatMap(
            (subject) => data.categories.find(({ name }) => name.toLowerCase().includes(subject))?.id ?? [],
          ),
        })),
      };
    case 'claims':
      return {
        claims: data.categories.flatMap(({ id, name, quotes }) =>
          subjectsOf(name).map((subject) => ({ ...claimOn(subject, quotes), category: id, rare: false })),
        ),
      };
    case 'stances':
      return {
        stances: quotesIn(data.answers).map(({ id, text }) => {
          const about = data.claims
            .filter(({ claim }) => subjectsOf(text).includes(subjectsOf(claim)[0]))
            .map((claim) => claim.id);
          return { id, for: praises(text) ? [] : about, against: praises(text) ? about : [] };
        }),
      };
    case 'fits':
      return { fits: data.statements.map(({ id }) => ({ id, fit: 'direct' })), unanswered: '' };
    case 'checks':
      return {
        checks: data.claims.map(({ id, claim, for: ayes, against = {} }) => ({
          id,
          parts: [{ part: claim, stating: Object.keys(ayes).map(Number) }],
          denying: Object.keys(against).map(Number),
          matter: 'shared',
          fault: 'none',
          reworded: [],
        })),
      };
    case 'overview':
      return {
        overview: [{ sentence: `Above all: ${data.claims[0].claim}`, claims: [1] }],
        unknowns: ['What it costs is not known.'],
        recommendations: [{ action: 'Look into it.', claim: 1 }],
        repeats: [],
      };
    case 'relevant':
      return {
        relevant: quotesIn(data.answers).flatMap(({ id, text }) =>
          subjectsOf(text).some((subject) => (data.question ?? data.claims.join()).includes(subject)) ? id : [],
        ),
      };
    case 'statements':
      return { statements: subjectsOf(data.question).map((subject) => claimOn(subject, data.quotes)) };
    case 'questions':
      return {
        questions: data.questions.map(({ id, quotes }) => ({
          id,
          summary: `For one: ${numbered(quotes)[0].text.slice(4)}`,
          quotes: [numbered(quotes)[0].id],
        })),
      };
    default:
      return {
        summaries: data.interviews.map(({ id, answers }) => ({
          id,
          summary: `They said: ${quotesIn(answers)
            .map(({ text }) => text)
            .join(' ')}`
            .replaceAll('"', '')
            .slice(0, 600),
          sentences: [1],
          outputs: [],
        })),
      };
  }
}
