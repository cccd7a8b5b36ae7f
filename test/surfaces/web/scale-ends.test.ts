import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { textsFor } from '../../../src/platform/language/texts/index.js';
import { endsIn, splitEnds, withEnds } from '../../../src/surfaces/pages/scale-ends.js';
import { structuredControls } from '../../../src/surfaces/participant/controls.js';

test.each([
  'How was it? (1 = very poor, 5 = great)',
  'How was it? (1=very poor, 3=fair, 5=great)\nPlease give a number from 1 to 5.',
  'From 1 (very poor) to 5 (great), how was it?',
  'With 1 being very poor and 5 being great, how was it?',
])('the ends of "%s" are found', (text) => {
  expect(endsIn(text, 1, 5)).toEqual({ low: 'very poor', high: 'great' });
});

test('a question that names no ends gets no labels', () => {
  expect(endsIn('How was week 1? Please give a number from 1 to 5.', 1, 5)).toBeUndefined();
  expect(endsIn('How was it? (10 = great)', 0, 5)).toBeUndefined();
});

test("the builder's fields get back what was typed into them", () => {
  const typed = fc.string({ unit: fc.constantFrom(...'ab ,?()1') });
  fc.assert(
    fc.property(typed, typed, typed, (question, low, high) => {
      expect(splitEnds(withEnds(question, 0, 10, { low, high }), 0, 10)).toEqual({ question, low, high });
    }),
    { seed: 1 },
  );
});

test("a participant's page shows them under the buttons, as text", async () => {
  const scale = { type: 'scale' as const, options: [], min: 1, max: 5 };
  const page = `${await structuredControls(scale, 'Well? (1 = a<b>, 5 = great)', textsFor('en'))}`;
  expect(page).toMatch(/5<\/button>.*1 = a&lt;b&gt;.*5 = great/);
});
