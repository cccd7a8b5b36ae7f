import { expect, test } from 'vitest';
import { jsonBody, pack, unpack } from '../../src/platform/pieces.js';

const list = (length: number) => Array.from({ length }, (_, at) => ({ at, text: `🙂 "${at}"`, inner: [at] }));

test.each([0, 1, 500, 501, 1000, 1234])(
  'a list of %i is written and read in pieces as it would be whole',
  async (length) => {
    const value = {
      none: undefined,
      empty: [],
      data: { 'a"b': list(length), at: new Date(0), gone: undefined },
      last: null,
    };
    expect(await new Response(jsonBody(value)).text()).toBe(JSON.stringify(value));
    expect(typeof jsonBody(value)).toBe(length > 500 ? 'object' : 'string');
    const plain = { id: 'a', nothing: null, items: list(length), totals: { items: length } };
    const again = await unpack(pack(plain));
    expect(again).toEqual(plain);
    expect([again.items, again.totals, again.items.at(-1)?.inner].every(Object.isFrozen)).toBe(true);
  },
);
