import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { getTranscript, listInterviews } from '../../../src/features/interviews/transcripts/transcripts.js';
import { invitationStanding } from '../../../src/features/invitations/single-use-links.js';
import { testServer } from '../../support/app.js';
import { addStudy, createInvitation } from '../../support/study.js';
import { signedInVisitor } from '../../support/visitor.js';

const transcript_streaming = 'Interviewer: How was your first week?\nParticipant: Busy, but kind.';

async function outsideStudy(fields = {}) {
  const server = await testServer();
  await addStudy(server.app, server.actor, {
    interview_app_url: 'https://app.example/talk?v=2',
    goal: 'Hidden aim',
    ...fields,
  });
  const tokenFrom = async (link: string) => {
    const response = await fetch(new URL(link, server.url), { redirect: 'manual' });
    const location = response.headers.get('Location') ?? '';
    expect([response.status, location]).toEqual([302, expect.stringContaining('https://app.example/talk?v=2&token=')]);
    return new URL(location).searchParams.get('token') ?? '';
  };
  const read = (token: string) =>
    fetch(`${server.url}/interview/${token}`, { headers: { Origin: 'https://app.example' } });
  const complete = (token: string, body: object | string = { transcript_streaming }) =>
    fetch(`${server.url}/interview/${token}/complete`, {
      method: 'POST',
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  const rows = () => server.app.db.selectFrom('interviews').selectAll().execute();
  return { ...server, tokenFrom, read, complete, rows };
}

test('an outside app reads the guide, completes once however often it asks, and then gets 410', async () => {
  const { app, actor, url, tokenFrom, read, complete } = await outsideStudy();
  const token = await tokenFrom('/study/onboarding/start?pid=17&team=ops');
  const guide = await read(token);
  expect(guide.headers.get('Access-Control-Allow-Origin')).toBe('*');
  expect(await guide.json()).toEqual({
    study_title: 'Onboarding',
    interview_guide:
      '# Onboarding\n\n1. How was your first week?\n\n2. What slowed you down?\n\n3. What would you change?',
  });
  const body = { session_id: 'abc', transcript_streaming, completed_at: '2025-10-10T18:30:00Z' };
  const done = await Promise.all([complete(token, body), complete(token, body)]);
  expect(
    [...done, await read(token), await read(`${token}x`), await complete('nonsense')].map(({ status }) => status),
  ).toEqual([200, 200, 410, 404, 404]);
  expect(await (await fetch(`${url}/study/onboarding/start?pid=17`, { redirect: 'manual' })).text()).toContain(
    'is finished',
  );

  await complete(await tokenFrom('/study/onboarding/start?pid=18'));
  const { items } = await listInterviews(app, actor, 'onboarding');
  expect(items).toMatchObject([
    { status: 'completed', metadata: { pid: '17', team: 'ops' } },
    { metadata: { pid: '18' } },
  ]);
  expect((await getTranscript(app, actor, items[0]?.id ?? '')).messages).toMatchObject([
    { role: 'interviewer', question_id: 'q1' },
    { role: 'participant', text: 'Busy, but kind.' },
  ]);
  expect(
    await app.db.selectFrom('events').select('id').where('type', '=', 'interview.completed').execute(),
  ).toHaveLength(2);
});

test('a recording is pending until its file is in the store, and no reference reaches outside the store', async () => {
  const { app, actor, tokenFrom, complete } = await outsideStudy();
  const invitation = await createInvitation(app, actor, 'onboarding', { email: 'ada@example.org' });
  const token = await tokenFrom(invitation.url);
  await complete(token);
  const path = `/app/interviews/${(await invitationStanding(app, invitation.id))?.interview?.id}`;
  const researcher = await signedInVisitor(app, actor);
  const after = async (audio_storage_path?: string) => {
    await complete(token, { transcript_streaming, audio_storage_path });
    return (await researcher.open(path)).text;
  };
  writeFileSync(join(app.home, 'private.webm'), 'not for them');
  for (const reference of [undefined, '../private.webm', join(app.home, 'private.webm'), 'gs://shared/calls/abc.webm'])
    expect(await after(reference)).toContain('Recording pending');
  mkdirSync(join(app.home, 'recordings/calls'), { recursive: true });
  writeFileSync(join(app.home, 'recordings/calls/abc.webm'), 'audio');
  expect(await after()).toContain('Recording Download');
  expect(await researcher.request(`${path}/recording`, { headers: { Range: 'bytes=1-2' } })).toMatchObject({
    status: 206,
    html: 'ud',
  });
});

test('an anonymous study takes a completion once and keeps neither the person nor the recording', async () => {
  const { app, actor, tokenFrom, read, complete, rows } = await outsideStudy({ privacy: 'anonymous' });
  const { url: invitation } = await createInvitation(app, actor, 'onboarding');
  for (const link of ['/study/onboarding/start?pid=17', invitation]) {
    const token = await tokenFrom(link);
    for (const _ of [1, 2]) await complete(token, { transcript_streaming, audio_storage_path: 'a.webm' });
    expect((await read(token)).status).toBe(410);
  }
  expect(await rows()).toMatchObject(Array(2).fill({ participant_id: null, metadata: '{}' }));
  expect(await app.db.selectFrom('outside_recordings').selectAll().execute()).toEqual([]);
});

test('a bad completion names its fault and stores nothing; a study without an app has no such routes', async () => {
  const { app, actor, tokenFrom, read, complete, rows } = await outsideStudy();
  const token = await tokenFrom('/study/onboarding/start');
  const faults: [object | string, number, string][] = [
    ['{"transcript', 400, 'not valid JSON'],
    [{ session_id: 'abc' }, 400, 'transcript_streaming'],
    [{ transcript_streaming: 'Interviewer: Hello?' }, 400, 'transcript'],
    [{ transcript_streaming: 'x'.repeat(2 ** 21) }, 413, 'over 2,048 KB'],
  ];
  for (const [body, status, cause] of faults) {
    const response = await complete(token, body);
    expect([response.status, await response.text()]).toEqual([status, expect.stringContaining(cause)]);
  }
  await addStudy(app, actor, { title: 'Chat' });
  const own = (await createInvitation(app, actor, 'chat')).url.split('/').at(-1) ?? '';
  expect([(await read(own)).status, (await complete(own)).status]).toEqual([404, 404]);
  expect(await rows()).toEqual([]);
});
