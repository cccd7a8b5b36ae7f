import { expect, test } from 'vitest';
import { listInterviews } from '../../../src/features/interviews/transcripts/transcripts.js';
import { ensureParticipant } from '../../../src/features/participants/identity.js';
import { addResearcher, createStudy, updateStudy } from '../../../src/features/studies/studies.js';
import { getStudy, listStudies } from '../../../src/features/studies/view.js';
import { allScopes } from '../../../src/platform/operation/actor.js';
import { testApp } from '../../support/app.js';
import { addStudy, interviewWith } from '../../support/study.js';

const answers = ['Busy but kind.', 'Waiting for access.', 'Fewer forms.'];

test('editing a guide changes no interview that has begun, and ids stay with their questions', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor);
  await interviewWith(app, actor, slug, 'ada', []);
  const edited = await updateStudy(app, actor, slug, { guide: '- Who helped you?\n- How was your first week?' });
  expect(edited.questions.map(({ id }) => id)).toEqual(['q4', 'q1']);
  expect((await interviewWith(app, actor, slug, 'ada', ['Busy but kind.'])).message).toContain('What slowed you down?');
  expect((await interviewWith(app, actor, slug, 'bo', [])).message).toContain('Who helped you?');
});

test('only an open study admits people', async () => {
  const { app, actor } = await testApp();
  const { slug } = await createStudy(app, actor, { guide: 'Why?', draft: true });
  await expect(interviewWith(app, actor, slug, 'ada', [])).rejects.toThrow('still a draft');
  await updateStudy(app, actor, slug, { status: 'open' });
  expect((await interviewWith(app, actor, slug, 'ada', [])).status).toBe('active');
  await updateStudy(app, actor, slug, { status: 'closed' });
  await expect(interviewWith(app, actor, slug, 'bo', [])).rejects.toThrow('closed');
});

test('privacy can be tightened, which unlinks people, and never loosened', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor, { privacy: 'named' });
  await interviewWith(app, actor, slug, 'Fictional Ada', answers);
  const shown = async () => (await listInterviews(app, actor, slug)).items.map(({ participant }) => participant);
  expect(await shown()).toEqual(['Fictional Ada']);
  await updateStudy(app, actor, slug, { settings: { privacy: 'confidential' } });
  expect(await shown()).toEqual(['P1']);
  await updateStudy(app, actor, slug, { settings: { privacy: 'anonymous' } });
  expect(await app.db.selectFrom('interviews').select('participant_id').execute()).toEqual([{ participant_id: null }]);
  for (const settings of [{ privacy: 'named' }, { privacy: null }, { min_group: 1 }]) {
    await expect(updateStudy(app, actor, slug, { settings })).rejects.toMatchObject({ code: 'conflict' });
  }
});

test('an anonymous study shows nothing before the minimum group, and never an interview under way', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor, { privacy: 'anonymous' });
  for (const name of ['a', 'b']) await interviewWith(app, actor, slug, name, answers);
  await expect(listInterviews(app, actor, slug)).rejects.toMatchObject({ code: 'too_few_people' });
  await interviewWith(app, actor, slug, 'c', answers);
  await interviewWith(app, actor, slug, 'd', ['Only one answer.']);
  const { items } = await listInterviews(app, actor, slug);
  expect(items.map(({ status, started_at, channel }) => [status, started_at, channel])).toEqual(
    Array(3).fill(['completed', null, null]),
  );
});

test('agents do not fill up the minimum group of people', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor, { privacy: 'anonymous' });
  const asAgent = async (name: string) => {
    const { interview_id } = await interviewWith(app, actor, slug, name, answers);
    await app.db.updateTable('interviews').set({ respondent: 'agent' }).where('id', '=', interview_id).execute();
  };
  await interviewWith(app, actor, slug, 'the only person', answers);
  for (const name of ['a', 'b']) await asAgent(name);
  await expect(listInterviews(app, actor, slug)).rejects.toMatchObject({ code: 'too_few_people' });
  await asAgent('c');
  expect((await listInterviews(app, actor, slug)).items.map(({ respondent }) => respondent)).toEqual(
    Array(3).fill('agent'),
  );
  expect(await getStudy(app, actor, slug)).toMatchObject({ interviews: { completed: 3 }, agents: 3 });
});

test('a made slug gets a number, a given one must be free, and lists are paged', async () => {
  const { app, actor } = await testApp();
  for (let count = 0; count < 3; count++) await addStudy(app, actor);
  await expect(createStudy(app, actor, { guide: 'Why?', slug: 'onboarding' })).rejects.toThrow('exists already');
  const first = await listStudies(app, actor, { limit: 2 });
  const rest = await listStudies(app, actor, { limit: 2, cursor: first.next_cursor ?? '' });
  expect([...first.items, ...rest.items].map(({ slug }) => slug)).toEqual([
    'onboarding',
    'onboarding-2',
    'onboarding-3',
  ]);
  expect(rest.next_cursor).toBeNull();
});

test('a researcher from chat sees only their own studies', async () => {
  const { app, actor } = await testApp();
  const { slug } = await addStudy(app, actor);
  const { id } = await ensureParticipant(app, app.db, 'default', { channel: 'slack', external_id: 'U1' });
  const member = { id, workspaceId: 'default', scopes: allScopes, participantId: id, ownStudiesOnly: true };
  await expect(getStudy(app, member, slug)).rejects.toMatchObject({ code: 'forbidden' });
  await addResearcher(app, actor, slug, id);
  expect((await getStudy(app, member, slug)).slug).toBe(slug);
});
