import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Card, fit } from '../../../src/surfaces/chat/cards/card.js';
import * as discord from '../../../src/surfaces/chat/discord/render.js';
import * as slack from '../../../src/surfaces/chat/slack/render.js';
import { messageBlocks, textOf } from '../../fakes/slack-blocks.js';

const pieces = [
  '<!here>',
  '<@1>',
  '@everyone',
  '[a](https://a.example)',
  '&',
  '*',
  '\n',
  ' ',
  '👩‍🔬',
  'word',
  '. ',
  '> ',
  '\\',
];
const text = fc
  .array(fc.tuple(fc.constantFrom(...pieces), fc.integer({ min: 1, max: 400 })), { maxLength: 12 })
  .map((runs) => `a${runs.map(([piece, times]) => piece.repeat(times)).join('')}`);
const card = fc.array(fc.record({ style: fc.constantFrom('title', 'text', 'quote', 'note'), text }), {
  minLength: 1,
  maxLength: 6,
});
const runs = { seed: 3, numRuns: 60 };

test('cutting text loses nothing but spaces, and splits no character', () => {
  fc.assert(
    fc.property(text, fc.integer({ min: 20, max: 3000 }), (whole, most) => {
      const cut = fit(whole, most, (piece) => piece);
      expect(cut.every((piece) => piece.length <= most && piece.isWellFormed())).toBe(true);
      expect(cut.join('').replace(/\s/g, '')).toBe(whole.replace(/\s/g, ''));
    }),
    runs,
  );
});

test("any card stays within both platforms' limits, with no live mention or masked link", () => {
  fc.assert(
    fc.property(card, text, (parts, chosen) => {
      for (const { blocks, text } of slack.pagesOf({ parts, chosen } as Card)) {
        const shown = textOf(messageBlocks.parse(blocks));
        expect(shown.length).toBeLessThan(13_000);
        expect(text).not.toContain('<');
        expect(JSON.stringify(blocks)).not.toContain('mrkdwn');
      }
      for (const { body } of discord.pagesOf({ parts, chosen } as Card)) {
        expect(body.content.length).toBeLessThanOrEqual(2000);
        expect(body.content.replace(/\\./g, '')).not.toMatch(/<@|@everyone|\[a]/);
      }
    }),
    runs,
  );
});

test.each(['title', 'text', 'quote', 'note', 'chart'])('Slack gets the words of a %s as they were written', (style) => {
  const said = '*really* my_file_name ~5 `rm` :wave: <!here> & ```';
  const [page] = slack.pagesOf({ parts: [{ style, text: said }], chosen: said } as Card);
  const literal = [];
  JSON.stringify(messageBlocks.parse(page.blocks), (_key, each) => {
    if (each?.type === 'text' || (each?.type === 'plain_text' && each.emoji === false)) literal.push(each.text);
    return each;
  });
  expect(literal).toEqual([said, `✓ ${said}`]);
});
