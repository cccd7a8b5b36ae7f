import { html } from 'hono/html';
import { z } from 'zod';
import type { Reply } from '../../features/interviews/reply.js';
import type { AnswerValue } from '../../features/studies/spec/question.js';
import { EarshotError } from '../../platform/errors.js';
import type { Texts } from '../../platform/language/texts/index.js';
import type { Html } from '../pages/layout.js';
import { endsIn } from '../pages/scale-ends.js';

type Expected = NonNullable<Reply['expects']>;

/** A form sends the positions of the chosen options, so their wording need not survive the browser's encoding. */
export const choiceField = z.preprocess(
  (given) => [given ?? []].flat().filter((each) => each !== ''),
  z.array(z.coerce.number().int().min(0)).max(25),
);

function optionsOf({ type, options, min, max }: Expected, texts: Texts): { label: string; value: AnswerValue }[] {
  if (type === 'yes_no') return [true, false].map((value) => ({ label: value ? texts.yes : texts.no, value }));
  if (type !== 'scale' && type !== 'nps') return options.map((label) => ({ label, value: label }));
  return Array.from({ length: max - min + 1 }, (_, step) => ({ label: `${min + step}`, value: min + step }));
}

export function valueFrom(expected: Expected, choices: number[], texts: Texts): AnswerValue {
  const options = optionsOf(expected, texts);
  const chosen = [...new Set(choices)].flatMap((place) => options[place] ?? []);
  const [first] = chosen;
  if (expected.type === 'ranking' && chosen.length < options.length)
    throw new EarshotError('invalid_input', texts.web.rankEach);
  if (!first) throw new EarshotError('invalid_input', texts.web.chooseFirst);
  return expected.type === 'multiple' || expected.type === 'ranking' ? chosen.map(({ label }) => label) : first.value;
}

/** Native controls for a structured question, which work without a script. */
export function structuredControls(expected: Expected, question: string, texts: Texts): Html {
  const options = optionsOf(expected, texts);
  const send = html`<button class="button">${texts.web.send}</button>`;
  if (expected.type === 'multiple') {
    const boxes = options.map(
      ({ label }, place) =>
        html`<label class="tick"><input type="checkbox" name="choice" value="${place}">${label}</label>`,
    );
    return html`<fieldset class="choices"><legend class="unseen">${texts.web.chooseAny}</legend>${boxes}</fieldset>${send}`;
  }
  if (expected.type === 'ranking') {
    const list = options.map(({ label }, place) => html`<option value="${place}">${label}</option>`);
    const places = options.map(
      (_, place) =>
        html`<label class="place">${texts.web.place(place + 1)}<select name="choice" required><option value=""></option>${list}</select></label>`,
    );
    return html`<fieldset class="ranking"><legend class="unseen">${texts.web.rank}</legend>${places}</fieldset>${send}`;
  }
  const buttons = options.map(
    ({ label }, place) => html`<button class="button quiet" name="choice" value="${place}">${label}</button>`,
  );
  const { type, min, max } = expected;
  const ends = (type === 'scale' || type === 'nps') && endsIn(question, min, max);
  // The numbers are repeated, since on a phone the buttons may take two rows.
  const end = (number: number, label: string): Html => html`<span dir="auto">${label && `${number} = ${label}`}</span>`;
  return html`<fieldset class="choices ${type}"><legend class="unseen">${texts.web.yourAnswer}</legend>${buttons}</fieldset>${ends && html`<p class="ends">${end(min, ends.low)}${end(max, ends.high)}</p>`}`;
}
