import { expect, test } from 'vitest';
import { engagementOf } from '../../../src/features/interviews/quality/engagement.js';
import { monitorInterview, monitorStudy } from '../../../src/features/interviews/quality/monitor.js';
import { getScorecard, scoreOnEnding, trustScores } from '../../../src/features/interviews/quality/scorecard.js';
import { detect, type Exchange } from '../../../src/features/interviews/wording/detectors.js';
import { findStudy } from '../../../src/features/studies/find.js';
import { textsFor } from '../../../src/platform/language/texts/index.js';
import { participantActor } from '../../../src/platform/operation/actor.js';
import { runWaitingJobs } from '../../support/app.js';
import { plainQuestions } from '../../support/study.js';
import { full, room } from './sitting.js';

const hurt = 'I felt so ignored and angry that whole month, because nobody on the team ever answered me.';
const mirror = { text: 'You said it was slow. Why?', heard: '' };
const opening = { text: 'How was the rollout?', heard: '', kind: 'ask', topic: 'A' };
const onward = { text: 'Which tools do you use?', kind: 'ask', depthLeft: 2, followUps: 0 };

test.each<[string[], Partial<Exchange>, Exchange[]?]>([
  [['leading_question'], { text: "Don't you think it is slow?" }],
  [['leading_question'], { text: "That was hard, wasn't it?" }],
  [[], { text: "What don't you like?" }],
  [[], { text: "Why don't you think it works?" }],
  [['multiple_questions'], { text: 'Who came? What did they say?' }],
  [[], { text: 'You asked "why me?" earlier. What happened?' }],
  [[], { text: 'What else matters? Something we missed?' }],
  [['excessive_mirroring'], { text: 'It sounds like a lot. Who helped?' }, [mirror, mirror]],
  [[], { text: 'It sounds like a lot. Who helped?' }, [mirror, opening]],
  [['topic_repetition'], { text: 'So. How was the rollout?' }],
  [['topic_repetition'], { ...onward, topic: 'A' }, [opening, { ...opening, text: 'Who?', topic: 'B' }]],
  [[], { text: 'How was the rollout?', kind: 'resume' }],
  [['ignoring_emotion'], { heard: hurt, text: 'Which team was that?' }],
  [[], { heard: hurt, text: 'That sounds painful. Which team was that?' }],
  [[], { heard: 'I am not worried at all.', text: 'Which team was that?' }],
  [['premature_switch'], { ...onward, heard: 'Pretty slow' }],
  [[], { ...onward, heard: "I don't know" }],
  [[], { ...onward, heard: 'Pretty slow', depthLeft: 0 }],
  [['too_long'], { text: `${'Word '.repeat(30)}more?` }],
  [[], { text: `${'Word '.repeat(29)}more?` }],
  [['too_long'], { text: `${'Word '.repeat(20)}more?`, spoken: true }],
  [['jargon'], { text: 'How do you leverage synergies?' }],
  [[], { heard: 'We leverage synergies, they say.', text: 'How do you leverage synergies?' }],
  [['missed_follow_up'], { ...onward, heard: hurt, text: 'I am sorry. Which tools do you use?' }],
  [['generic_acknowledgment'], { text: 'Okay, thanks for sharing.' }],
])('%j in %j', (flags, turn, before = [opening]) => {
  expect(detect({ text: '', heard: '', ...turn }, before, textsFor('en'))).toEqual(flags);
});

test("the engagement index follows the reference's table", () => {
  const best = { coverage: 1, average_words: 50, flags: 0, mirrors: 1, sentiment_change: 1, turns: 5 };
  const loss = (change: object) => Number((1 - engagementOf({ ...best, ...change })).toFixed(3)) + 0;
  expect(
    [{}, { coverage: 0 }, { average_words: 25 }, { flags: 5 }, { flags: 30 }, { sentiment_change: -1 }].map(loss),
  ).toEqual([0, 0.25, 0.1, 0.1, 0.2, 0.15]);
  expect([0, 3, 4, 5, 6].map((mirrors) => loss({ mirrors }))).toEqual([0.07, 0, 0.04, 0.04, 0.07]);
  expect([1, 15, 30].map((turns) => loss({ turns }))).toEqual([0.08, 0, 0.05]);
  // Its worked example, 0.72, leaves a trend term of about a half, which is what a barely improving trend gets here.
  const example = { turns: 8, coverage: 0.6, average_words: 35, flags: 2, mirrors: 2, sentiment_change: 0.01 };
  expect(Math.abs(engagementOf(example) - 0.72)).toBeLessThan(0.01);
});

test('pasted, repeated, copied and empty answers each lower trust, with the messages as reasons', async () => {
  const { app, actor, begin, join, clock } = await room();
  const { study } = await begin(plainQuestions);
  const copy = full.slice(0, 100);
  const sittings = [
    ['Busy but friendly', "I don't know", 'Shorter forms'],
    [full, 'Access', 'Desks'],
    ['asdfgh', 'fine', '...'],
    ['It was all much the same', 'It was all much the same', 'Desks'],
    [copy, 'Access', 'Desks'],
    [copy, 'Forms', 'Chairs'],
  ];
  const ids = [];
  for (const [at, answers] of sittings.entries()) {
    const { id, sayAll } = await join(study, `p${at}`);
    // However slow the machine, the long answer comes at once.
    clock.skip(-60_000);
    await sayAll(...answers);
    ids.push(id);
  }
  await runWaitingJobs(app, { early: true });
  const trust = await Promise.all(ids.map(async (id) => (await getScorecard(app, actor, id)).trust));
  expect(
    trust.map(({ score, reasons }) => [
      score,
      reasons.map(({ reason, message_ids }) => `${reason} ${message_ids.length}`),
    ]),
  ).toEqual([
    [100, []],
    [86, ['pasted 1']],
    [20, ['contentless 3']],
    [70, ['duplicate 1']],
    [76, ['copied 1']],
    [76, ['copied 1']],
  ]);
  const scores = await trustScores(app.db, await findStudy(app, actor.workspaceId, study));
  expect(ids.map((id) => scores.get(id))).toEqual(trust.map(({ score }) => score));
});

test('an ending is scored once, and in an anonymous study without its time of day', async () => {
  const { app, begin } = await room();
  await (await begin(plainQuestions, { privacy: 'anonymous' })).sayAll('Awful and slow', 'Access', 'It is great now');
  await runWaitingJobs(app);
  const events = (type: string) => app.db.selectFrom('events').selectAll().where('type', '=', type).execute();
  for (const ended of await events('interview.completed'))
    await scoreOnEnding(app, { ...ended, type: 'interview.completed', data: {} });
  const scored = await events('interview.scored');
  expect(scored.map(({ data, created_at }) => [JSON.parse(data), created_at % 86_400_000])).toMatchObject([
    [{ coverage: 1, trust: 100, sentiment: 'improving' }, 0],
  ]);
});

test('the monitor follows an interview for researchers only, and shows nobody in an anonymous study', async () => {
  const { app, actor, begin } = await room();
  const { id, study, say } = await begin(plainQuestions);
  await say('Terrible');
  expect((await monitorStudy(app, actor, study)).interviews).toMatchObject([
    { interview_id: id, act: 'rapport', coverage: 0.33 },
  ]);
  const { turns } = await monitorInterview(app, actor, id);
  expect(turns.map(({ progress, sentiment }) => [progress, sentiment && Math.sign(sentiment)])).toEqual([
    [0, null],
    [0.33, -1],
  ]);
  const person = await app.db.selectFrom('participants').select('id').executeTakeFirstOrThrow();
  const own = participantActor(actor.workspaceId, person.id);
  await expect(getScorecard(app, own, id)).rejects.toMatchObject({ code: 'forbidden' });
  const hidden = await begin(plainQuestions, { privacy: 'anonymous' });
  const researcher = { ...actor, id: 'other' };
  expect((await monitorStudy(app, researcher, hidden.study)).interviews).toEqual([]);
  await expect(monitorInterview(app, researcher, hidden.id)).rejects.toMatchObject({ code: 'too_few_people' });
});
