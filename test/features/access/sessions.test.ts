import { expect, test } from 'vitest';
import {
  createSignInLink,
  findSession,
  peekSignInLink,
  redeemSignInLink,
  sessionMs,
} from '../../../src/features/access/sessions.js';
import { testApp } from '../../support/app.js';

test('a sign-in link works once and for 15 minutes, and its session for a week', async () => {
  const { app, actor, clock } = await testApp();
  const token = async () => (await createSignInLink(app, actor)).url.split('/').at(-1);
  const [prompt, late] = [await token(), await token()];
  clock.skip(14 * 60_000);
  const { secret } = await redeemSignInLink(app, prompt);
  expect(await redeemSignInLink(app, prompt)).toBeUndefined();
  clock.skip(2 * 60_000);
  expect([await peekSignInLink(app, late), await redeemSignInLink(app, late)]).toEqual([undefined, undefined]);
  expect((await findSession(app, 'researcher', secret))?.actor.workspaceId).toBe(actor.workspaceId);
  clock.skip(sessionMs);
  expect(await findSession(app, 'researcher', secret)).toBeUndefined();
});
