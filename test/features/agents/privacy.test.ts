import { expect, test } from 'vitest';
import { privateDataIn, refusePrivateData } from '../../../src/features/interviews/agents/private-data.js';

// Put together here, so that no scanner takes this file for a leak. None is real.
const made = (prefix: string, length = 30) => prefix + 'a1B2c3D4e5F6g7H8i9J0kLmNoPqRsTuVwXyZ'.slice(0, length);

test.each([
  [`It used ${made('sk-ant-api03-')} all week`, 'API key'],
  [made('ghp_', 36), 'API key'],
  [made('xoxb-'), 'API key'],
  [`AKIA${'EXAMPLE234567890'}`, 'API key'],
  [`${made('eyJ')}.${made('eyJ')}.sig`, 'API key'],
  [`the value ${made('', 36)} worked`, 'API key'],
  ['0f'.repeat(32), 'API key'],
  [`-----BEGIN OPENSSH ${'PRIVATE'} KEY-----`, 'private key'],
  ['postgres://app:swordfish@db/main', 'password'],
  ['My password is hunter22.', 'password'],
  ['DB_PASSWORD=swordfish', 'password'],
  ['{"api_key": "q8w7e6r5"}', 'password'],
  ['Card 4111 1111 1111 1111 12/28', 'card'],
  ['4242424242424242', 'card'],
  ['3782 822463 10005', 'card'],
  ['４１１１-１１１１-１１１１-１１１１', 'card'],
  ['4111\u200b1111\u200b1111\u200b1111', 'card'],
  ['IBAN DE89 3704 0044 0532 0130 00 AND more', 'bank account'],
  ['SSN 078-05-1120', 'identity number'],
  ['passport number is C01234567', 'identity number'],
  ['ask ada.l@example.co.uk.', 'e-mail'],
  ['call +49 30 5550 1234', 'phone'],
  ['call (415) 555-0134', 'phone'],
  ['call 415 555 0134', 'phone'],
  ['lives at 12 Old Mill Road', 'street address'],
  ['in /home/ada/notes', 'path'],
  ['in C:\\Users\\ada', 'path'],
])('catches %s', (text, kind) => {
  expect(privateDataIn(text).join()).toContain(kind);
});

test.each([
  'The token limit hurts, and the environment is flaky. I keep the API_KEY in an ENV file.',
  'My system prompt says never to share a password or a private key.',
  'The token is expired. The password is required. The secret: consistency. The token is 24-hour.',
  'The token is OAuth2, and the password is SHA-256 hashed. Set API_KEY=$KEY or API_KEY=your_key_here.',
  'We ran 1,234,567 tokens on 2026-03-14 at 09:30, version 10.20.1234, for $4111.11.',
  'Order 4111111111111112 failed in 2019 2020 2021 2022, at 1718000000000. Sizes were 128 256 1024.',
  'Commit 9fceb02d0ae598e95dc970b74767f19372d61af8, run 550e8400-e29b-41d4-a716-446655440000.',
  'I call AbstractSingletonProxyFactoryBean2Adapter and use react@18.2.0, @types/node and sk-learn-compatible-models.',
  'See https://example.org/docs/Getting-Started/V2/Installing-On-Linux or git@example.org:team/repo.git.',
])('passes %s', (text) => {
  expect(privateDataIn(text)).toEqual([]);
});

test('a refusal names the field and the kind, but not the data', () => {
  expect(() => refusePrivateData({ answer: 'Fine.', memory: 'ada@example.org' })).toThrow(
    /^The memory holds [^@]*e-mail[^@]*$/,
  );
});
