import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { recall } from '../../../src/features/analysis/recall/recall.js';
import { getReport } from '../../../src/features/analysis/report/report.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import { answerInterview } from '../../../src/features/interviews/answer.js';
import { apply } from '../../../src/features/interviews/engine/apply.js';
import { mostDetours, plan } from '../../../src/features/interviews/engine/engine.js';
import { moveNames, steer } from '../../../src/features/interviews/engine/steering.js';
import { joinInterview } from '../../../src/features/interviews/join.js';
import { readByModel, reportSchema } from '../../../src/features/interviews/reading/by-model.js';
import { freshState, type Line, type Move } from '../../../src/features/interviews/state.js';
import { editAnswer } from '../../../src/features/interviews/transcripts/revise.js';
import { specSchema } from '../../../src/features/studies/spec/spec.js';
import { mcpInProcess } from '../../support/mcp.js';
import { addStudy } from '../../support/study.js';
import { said, store } from '../analysis/support.js';
import { room, roomWithClaude } from './sitting.js';

const questions = ['How was your first week?', 'What slowed you down?', 'What would you change?'];

/** `turn` says something, and has the model reply as given. Translations come back in capitals. */
async function scripted(guide: unknown[] = questions, fields = {}) {
  let json = {};
  const opened = await roomWithClaude(({ fields: asked, prompt }) =>
    asked.includes('translations')
      ? { json: { translations: JSON.parse(prompt).texts.map(({ n, text }) => ({ n, text: text.toUpperCase() })) } }
      : { json },
  );
  const sitting = await opened.begin(guide, fields);
  const turn = (text: string, reply: object, say = sitting.say) => {
    json = { is: ['answer'], move: 'next', message: '', ...reply };
    return say(text);
  };
  return { ...opened, ...sitting, turn, last: async () => (await sitting.stored('participant')).at(-1) };
}

test('a stop that the model reads ends the interview in fixed words, and is no evidence', async () => {
  const { turn, last, model } = await scripted();
  const reply = await turn('I would sooner leave it', { is: ['stop'], message: 'Of course. What slowed you down?' });
  expect([reply.finished, reply.message.includes('?'), (await last())?.kind, model.calls.length]).toEqual([
    true,
    false,
    'aside',
    1,
  ]);
});

test('facts come from the settings, and a promise, a name or a false quote never gets out', async () => {
  const { turn, last, stored } = await scripted(
    questions.map((text) => ({ text, depth: 5 })),
    { run_by: 'the People team' },
  );
  const asides = ['Who is behind this?'];
  const mixed = await turn('It was hectic. Who is behind this?', {
    is: ['answer', 'question'],
    facts: ['organiser'],
    asides,
    move: 'follow_up',
    message: 'What made it hectic?',
  });
  expect(mixed.message).toBe(
    'This study is run by the People team. Ask them if you have questions about it. What made it hectic?',
  );
  expect(await last()).toMatchObject({ kind: 'answer', meta: { asides: [{ start: 15, end: 34 }] } });
  for (const [fault, message] of [
    ['promise', 'Your boss will never see this. What happened then?'],
    ['identifying', 'What is her last name?'],
    ['misquoted', 'You said "they lied to me". What happened then?'],
  ]) {
    expect((await turn('Lots', { move: 'follow_up', message })).message).not.toContain(message.slice(0, 20));
    expect((await stored('interviewer')).at(-1)?.meta.refused).toEqual([fault]);
  }
});

test('what no fact settles is named in the words of the model, if they are one indirect question', async () => {
  const { turn } = await scripted([{ text: 'Rate the start.', type: 'nps' }], { contact: 'ask@example.org' });
  const ask = async (unknown: string, facts: string[] = []) =>
    (await turn('And my deposit?', { is: ['question'], facts, unknown, move: 'clarify' })).message;
  expect(await ask('whether your deposit is affected', ['reach'])).toMatch(
    /^I cannot do or arrange anything outside this interview\. I do not know whether your deposit is affected\. You can ask about that here: ask@example\.org\s+Rate/,
  );
  for (const smuggled of [
    'when it comes, though it surely will',
    'when it comes but it will',
    'when. It is safe',
    'of any risk to it',
    'how anyone could take it',
    'what www.example.org says',
  ])
    expect(await ask(smuggled)).toMatch(/^I am sorry, I cannot answer that\. Rate/);
});

test('a loss is not met with talk of reporting, and a wrong that is told after it is', async () => {
  const { turn } = await scripted();
  const loss = await turn('We buried my sister that week.', { is: ['answer', 'loss'] });
  expect([loss.kind, loss.message]).toEqual([
    'care',
    expect.stringContaining('I can only listen, and nobody is alerted'),
  ]);
  expect(loss.message).not.toContain('report');
  await turn('continue', { question: 'q2', message: questions[1] });
  const wrong = { is: ['answer', 'disclosure'], question: 'q3', message: `I am sorry. ${questions[2]}` };
  expect((await turn('Remarks on my faith, daily.', wrong)).message).toContain('not a reporting channel');
});

test('at the end the model is told where follow-ups are left, and may go back for one', async () => {
  const { turn, model } = await scripted([questions[0], { text: questions[1], depth: 0 }]);
  await turn('Hectic.', { question: 'q2', message: questions[1] });
  const back = await turn('The VPN.', { move: 'follow_up', question: 'q1', message: 'What made the week hectic?' });
  expect(model.calls.map(({ prompt }) => JSON.parse(prompt).may_return)).toEqual([undefined, ['q1']]);
  expect(back).toMatchObject({ kind: 'probe', question_id: 'q1' });
});

test('a real quote covers a question and follows an edit; a false one covers nothing', async () => {
  const { app, turn, last } = await scripted();
  const covers = [
    { question: 'q2', quote: 'the VPN held me up' },
    { question: 'q3', quote: 'I would change everything' },
  ];
  const reply = await turn('😀 Fine, though the VPN held me up', {
    covers,
    question: 'q3',
    message: 'I see. What would you change?',
  });
  expect(reply).toMatchObject({ question_id: 'q3', progress: { answered: 2 } });
  const said = await last();
  expect(said?.meta.covers).toEqual([{ question_id: 'q2', start: 15, end: 33 }]);
  await editAnswer(app, said?.id ?? '', 'Well, the VPN held me up');
  expect((await last())?.meta.covers).toEqual([{ question_id: 'q2', start: 6, end: 24 }]);
  await editAnswer(app, said?.id ?? '', 'Fine');
  expect((await last())?.meta.covers).toEqual([]);
});

test('it reorders, spends its spare follow-up on a lead but never at depth 0, and takes a correction at the playback', async () => {
  const guide = questions.map((text, at) => ({ text, depth: at === 2 ? 0 : 1 }));
  const { turn, last } = await scripted(guide, { extra_follow_ups: 1 });
  const follow = (message: string) => ({ move: 'follow_up', message });
  const summary = 'Your first week was rough and you nearly left. The access requests slowed you most.';
  expect([
    await turn('Rough', follow('What made it rough?')),
    await turn('I nearly left', follow('What made you stay?')),
    await turn('A friend', { question: 'q3', message: 'I see. What would you change?' }),
    await turn('Lots', follow('Which part first?')),
    await turn('Access', { message: summary }),
    await turn('It was the hardware, not access', { is: ['correction'], under: 'q2' }),
  ]).toMatchObject([
    { kind: 'probe' },
    { kind: 'probe', message: 'What made you stay?' },
    { kind: 'ask', question_id: 'q3' },
    { kind: 'ask', question_id: 'q2' },
    { kind: 'playback', finished: false, message: expect.stringContaining(`${summary} Have I got that right?`) },
    { status: 'completed' },
  ]);
  expect(await last()).toMatchObject({ kind: 'answer', question_id: 'q2' });
});

test('a value that a model reads must be on offer, and screens out only once confirmed', async () => {
  const guide = [
    { text: 'Who chose?', type: 'single', options: ['Me', 'Others'], screen_out: ['Others'] },
    ...questions,
  ];
  const { turn, say, last } = await scripted(guide);
  const reads = (value: string) => ({ values: [{ question: 'q1', value: [value] }] });
  expect(await turn('hard to put', reads('Nobody'))).toMatchObject({ kind: 'retry' });
  expect(await turn('the buck stopped here', reads('Others'))).toMatchObject({ kind: 'confirm' });
  await say('no');
  expect(await turn('it was my call', reads('me'))).toMatchObject({ question_id: 'q2' });
  expect((await last())?.meta.value).toBe('Me');
});

test('fixed texts are translated once for a language, with no answer among them, and a consent shows its original', async () => {
  const { app, actor, model, study, join, turn } = await scripted();
  const translating = () => model.calls.filter(({ fields }) => fields.includes('translations'));
  expect((await turn('Muy difícil', { language: 'es', message: 'Entiendo. ¿Qué más?' })).message).toBe(
    'Entiendo. WHAT SLOWED YOU DOWN?',
  );
  const request = { language: 'es', question: 'q3', message: 'Vale. Cuénteme qué cambiaría.' };
  expect((await turn('La red', request)).message).toBe('Vale. WHAT WOULD YOU CHANGE?');
  const asking = { is: ['question'], language: 'es', move: 'clarify', unknown: 'si habrá una copia' };
  expect((await turn('¿Y una copia?', asking)).message).toMatch(/^I DO NOT KNOW si habrá una copia\. WHOEVER/);
  const calls = translating().length;
  expect((await turn('Basta', { is: ['stop'], language: 'es' }, (await join(study, 'Ben')).say)).message).toContain(
    'WE WILL STOP HERE',
  );
  expect([translating().length, JSON.stringify(translating()).includes('difícil')]).toEqual([calls, false]);
  expect(await app.db.selectFrom('translations').select('language').execute()).toEqual([{ language: 'es' }]);
  const french = await addStudy(app, actor, { title: 'Accueil', language: 'fr' });
  expect((await joinInterview(app, actor, { study: french.slug, channel: 'test' })).message).toMatch(
    /I AM AN AI.*I am an AI/s,
  );
});

test('a yes is asked about at most once more, and a question beside it is answered before the first is asked', async () => {
  const { app, actor } = await room({ EARSHOT_READING: 'patterns' });
  const { slug } = await addStudy(app, actor, { questions });
  async function replies(...texts: string[]) {
    const { interview_id } = await joinInterview(app, actor, { study: slug, channel: 'test' });
    const all = [];
    for (const text of texts)
      all.push(await answerInterview(app, actor, { interviewId: interview_id, channel: 'test', text }));
    return all;
  }
  const statuses = async (...texts: string[]) => (await replies(...texts)).map(({ status }) => status);
  const [first, second] = await replies('Yes. Is it confidential?', 'Yes. How long is it, and is it paid?');
  expect([first.status, second.status]).toEqual(['consent', 'active']);
  expect(second.message).toMatch(/^It takes about .* 3 questions.*no payment.*How was your first week\?$/s);
  expect((await replies('yes, only got 5 minutes'))[0].message).toMatch(/^It takes about .*first week\?$/s);
  expect(await statuses('Is it confidential?', 'YES! Third time now')).toEqual(['consent', 'active']);
  expect(await statuses('Is it confidential?', 'yes love i said so')).toEqual(['consent', 'active']);
  expect(await statuses('They always say confidential. Oh well, yes')).toEqual(['active']);
  for (const doubt of [
    'Yes. But who reads it?',
    'Yes. Only if it is private',
    'Yes. Ask me tomorrow',
    'Sure, when pigs fly',
    'Yes... is it long?',
  ])
    expect([doubt, await statuses('Is it confidential?', doubt)]).toEqual([doubt, ['consent', 'consent']]);
});

test('a host gives its reading with its move', async () => {
  const { app, actor } = await room();
  const { call } = await mcpInProcess(app, actor);
  const { interview_id } = await call('join_interview', { study: (await addStudy(app, actor)).slug, consent: true });
  const { briefing } = await call('record_answer', { interview_id, text: 'The kettle is boiling' });
  expect([briefing.guide.length, briefing.how_to_read]).toEqual([3, expect.stringContaining('pause')]);
  const reply = await call('ask_question', { interview_id, turn: briefing.turn, reading: { is: ['pause'] } });
  expect(reply.message).toContain('Paused');
});

test('whatever a model reads, true or false: no answer before consent, no required question lost, and an end', () => {
  const ids = fc.constantFrom('q1', 'q2', 'q3', 'q4', 'q9', '');
  const said = 'the build broke twice a day';
  const labels = reportSchema.shape.is.unwrap().element.options;
  const anyTurn = fc.record({
    is: fc.oneof(fc.constant(['answer' as const]), fc.subarray(labels, { minLength: 1, maxLength: 3 })),
    values: fc.array(fc.record({ question: ids, value: fc.subarray(['yes', 'no', '7', '99']) }), { maxLength: 2 }),
    covers: fc.array(fc.record({ question: ids, quote: fc.constantFrom(said, 'words that nobody said') }), {
      maxLength: 2,
    }),
    under: ids,
    erase: fc.array(fc.nat(9)),
    facts: fc.subarray(['privacy' as const]),
    move: fc.constantFrom(...moveNames),
    question: ids,
  });
  const kinds = fc.constantFrom({}, {}, { type: 'nps' }, { type: 'yes_no', screen_out: [false] });
  const guide = fc.array(fc.record({ depth: fc.nat(2), required: fc.boolean(), kind: kinds }), {
    minLength: 1,
    maxLength: 4,
  });
  fc.assert(
    fc.property(guide, fc.array(anyTurn, { minLength: 1, maxLength: 12 }), (given, turns) => {
      const spec = specSchema.parse({
        title: 'T',
        questions: given.map(({ kind, ...rest }) => ({ text: 'What?', ...rest, ...kind })),
      });
      const [moves, quoted, transcript]: [Move[], string[], Line[]] = [[], [], []];
      let state = freshState(0);
      const take = (seq: number) => {
        const turn = turns[seq % turns.length] as (typeof turns)[number];
        const line = {
          seq,
          role: 'participant' as const,
          kind: 'answer',
          text: said,
          question_id: state.current,
          pending: 1 as const,
          meta: '{}',
        };
        const reading = readByModel(reportSchema.parse(turn), { spec, state, transcript: [...transcript, line] });
        const planned = { ...plan(spec, state, [{ answer: said, seq }], 0, reading), spec };
        transcript.push({ ...line, pending: 0 });
        quoted.push(...turn.covers.filter(({ quote }) => quote === said).map(({ question }) => question));
        moves.push(steer(planned, turn.move, turn.question) ?? planned.moves[0]);
        state = apply(planned.state, moves.at(-1) as Move);
      };
      take(0);
      expect([moves, state.questions]).toEqual([[{ kind: 'consent' }], {}]);
      const begun = plan(spec, state, [{ signal: 'consent' }], 0);
      moves.push(begun.moves[0]);
      state = apply(begun.state, begun.moves[0]);
      // A detour can bring a question's retries and an offer of care with it.
      for (let seq = 1; state.phase !== 'ended' && seq < 60 + 6 * mostDetours; seq++) take(seq);
      const last = moves.at(-1);
      expect(last?.kind).toBe('end');
      expect(moves.filter((move) => 'lead' in move).length).toBeLessThanOrEqual(3);
      for (const { id, depth, required } of spec.questions) {
        const own = moves.flatMap((move) => ('question' in move && move.question.id === id ? [move] : []));
        const follows = own.filter(({ kind }) => kind === 'probe' || kind === 'why');
        expect(follows.filter(({ lead, detour }) => depth === 0 || (!lead && !detour)).length).toBeLessThanOrEqual(
          depth,
        );
        if (required && last?.kind === 'end' && last.ending === 'completed')
          expect(own.some(({ kind }) => kind === 'ask') || quoted.includes(id)).toBe(true);
      }
    }),
    { seed: 16, numRuns: 1500 },
  );
});

test('analysis counts covering words under their question, files a late addition, and quotes no aside', async () => {
  const { app, actor, study, turn } = await scripted(questions, { min_group: 1, playback: false });
  await turn('😀 The desk was ready for me. Who pays for this survey? The VPN certificate held me up for days.', {
    is: ['answer', 'question'],
    facts: ['organiser'],
    asides: ['Who pays for this survey?'],
    covers: [{ question: 'q2', quote: 'The VPN certificate held me up for days.' }],
    question: 'q3',
    message: 'What would you change?',
  });
  const late = { is: ['continuation'], under: 'q1', move: 'clarify', message: 'What would you change?' };
  await turn('The canteen tour was lovely on Monday.', late);
  await turn('I would hand out laptops on the first morning.', {});
  await store(app, [said(['It was a calm week at the office.']), said(['Mostly meetings and reading.'])]);
  await analyzeStudy(app, actor, study, { coder: 'local' });
  const report = await getReport(app, actor, study);
  const quotesUnder = (id) =>
    report.questions
      .find(({ question_id }) => question_id === id)
      ?.unit_ids.map((unitId) => report.units.find((unit) => unit.id === unitId)?.quote);
  expect(quotesUnder('q2')).toEqual(['The VPN certificate held me up for days.']);
  expect(quotesUnder('q1')).toContain('The canteen tour was lovely on Monday.');
  expect(JSON.stringify(report)).not.toContain('Who pays');
  const found = async (query) => (await recall(app, actor, { study, query })).results;
  expect(await found('survey')).toEqual([]);
  expect(await found('canteen')).toMatchObject([{ question: 'How was your first week?' }]);
});

test("a wording that is said to be the next question's is never filed under the last one", async () => {
  const frame = ['tools', 'outlook', 'training', 'pay'].map(
    (topic) => `Describe this side of your daily work: ${topic}.`,
  );
  const { turn } = await scripted(frame.map((text) => ({ text, depth: 2 })));
  const reworded = 'What is your outlook for the coming years?';
  expect(await turn('Mostly spreadsheets', { question: 'q2', message: reworded })).toMatchObject({
    question_id: 'q2',
    message: reworded,
  });
  expect(await turn('Bright', { question: 'q3', message: 'Which courses did you take?' })).toMatchObject({
    question_id: 'q3',
    message: expect.stringContaining(frame[2]),
  });
});

test('a yes in their own words confirms a retraction, and the request leaves the answer that it came with', async () => {
  const { turn, stored } = await scripted();
  await turn('My colleague Wendeline kept losing the keys.', { question: 'q2', message: questions[1] });
  const [{ seq }] = (await stored('participant')).filter(({ kind }) => kind === 'answer');
  const request = 'Take out the part on Wendeline.';
  const asked = await turn(`The lifts were slow. ${request}`, {
    is: ['answer', 'retract'],
    erase: [seq],
    asides: [request],
  });
  expect(asked.kind).toBe('confirm');
  const reply = await turn('Go on then, if that is the only way', {
    is: ['agrees'],
    question: 'q3',
    message: questions[2],
  });
  expect(reply.message).toMatch(/^That is erased\.\s+What would you change\?$/);
  const kept = [...(await stored('participant')), ...(await stored('interviewer'))].map(({ text }) => text);
  expect(kept).toContain('The lifts were slow. […]');
  expect(kept.join()).not.toContain('Wendeline');
});

test('an erasure leaves the fixed words of the next question, though the request had one of them', async () => {
  const { turn, stored } = await scripted([
    ...questions.slice(0, 2),
    { text: 'Rate it.', type: 'multiple', options: ['Good', 'Bad'] },
  ]);
  await turn('Wendeline kept losing the keys.', { question: 'q2', message: questions[1] });
  const [{ seq }] = (await stored('participant')).filter(({ kind }) => kind === 'answer');
  const request = 'Please choose to drop Wendeline.';
  await turn(`The lifts. ${request}`, { is: ['answer', 'retract'], erase: [seq], asides: [request] });
  expect((await turn('yes', { question: 'q3' })).message).toBe(
    'That is erased. Rate it.\nPlease choose all that apply:\n1) Good\n2) Bad',
  );
});

test("a model's word never erases a whole interview", async () => {
  const { turn, stored } = await scripted();
  await turn('It was a blur of meetings.', { question: 'q2', message: questions[1] });
  await turn('I want no part in this', { is: ['forget'] });
  expect((await turn('Whatever you think', { is: ['agrees'] })).kind).toBe('confirm');
  expect((await stored('participant')).map(({ text }) => text)).toContain('It was a blur of meetings.');
});

test('a "why" that was explained earlier is passed over, also after the last question', async () => {
  const rating = (text: string) => ({ text, type: 'nps', depth: 1 });
  const { turn } = await scripted([questions[0], rating('Rate the start.'), rating('Rate the team.')], {
    playback: false,
  });
  await turn('A mess, since nobody in the team knew that I was coming.', { question: 'q2' });
  expect((await turn('2', { move: 'pass', question: 'q3' })).message).toContain('Rate the team.');
  expect((await turn('3', { move: 'pass' })).status).toBe('completed');

  const first = await scripted([rating('Rate the start.'), questions[0]]);
  expect((await first.turn('2', { move: 'pass', question: 'q2' })).kind).toBe('why');
});

test('asking what was said, or asking again, costs no try and is not answered with the same speech', async () => {
  const { turn } = await scripted([{ text: 'Rate the start.', type: 'nps' }, ...questions]);
  for (let time = 0; time < 3; time++) {
    const reply = await turn('Did I give a number yet?', { is: ['recap'], move: 'clarify', message: 'Not so far.' });
    expect(reply.message).toMatch(/^Not so far\.\s+Rate the start\./);
  }
  const ask = () => turn('Who sees this?', { is: ['question'], facts: ['privacy'], move: 'clarify' });
  expect((await ask()).message).toContain('pseudonym');
  expect((await ask()).message).toMatch(/^I am sorry that I cannot be more definite\. I do not know who else/);
});

test('a correction of the playback is said back, and someone in a hurry is told what is left', async () => {
  const { turn } = await scripted(questions.slice(0, 2));
  await turn('Hectic.', { question: 'q2', message: questions[1] });
  await turn('The VPN.', { message: 'Your first week was hectic, and it was the VPN that slowed you down.' });
  const end = await turn('No, the wifi.', {
    is: ['correction'],
    under: 'q2',
    message: 'So it was the wifi, not the VPN.',
  });
  expect([end.finished, end.message]).toEqual([true, expect.stringContaining('So it was the wifi, not the VPN.')]);

  const hurried = await scripted();
  const reply = await hurried.turn('Fine. I only have a minute', {
    is: ['answer', 'hurry'],
    question: 'q2',
    message: questions[1],
  });
  expect(reply.message).toMatch(/^There are up to 2 questions left\./);
});

test('a name alone is erased from an answer and from every repetition of it, and the rest stays', async () => {
  const { turn, stored } = await scripted();
  await turn('Our client Quorvath nearly left, and Quorvath said so twice.', {
    question: 'q2',
    message: `Quorvath mattered to you. ${questions[1]}`,
  });
  const [{ seq }] = (await stored('participant')).filter(({ kind }) => kind === 'answer');
  const asked = await turn('Please drop the name Quorvath', {
    is: ['retract'],
    erase: [seq],
    erase_words: ['Quorvath'],
  });
  expect(asked.message).toBe('Shall I erase “Quorvath” for good? The rest of what you wrote stays.');
  expect((await turn('yes', {})).message).toContain('That is erased.');
  const kept = [...(await stored('participant')), ...(await stored('interviewer'))].map(({ text }) => text);
  expect(kept).toContain('Our client […] nearly left, and […] said so twice.');
  expect(kept.join()).not.toContain('Quorvath');
});

test('a structured answer that was as good as given is only confirmed, and is stored only once it is', async () => {
  const guide = [questions[0], { text: 'Did you tell anyone?', type: 'yes_no', depth: 0 }, questions[2]];
  const { turn, join, study, stored } = await scripted(guide);
  const implying = { question: 'q2', values: [{ question: 'q2', value: ['no'] }] };
  const next = { question: 'q3', message: questions[2] };
  const values = async (from = stored) =>
    (await from('participant')).flatMap(({ question_id, text, meta }) =>
      meta.value === undefined ? [] : [[question_id, text, meta.value]],
    );
  expect((await turn('Grim, and I kept that to myself.', implying)).message).toMatch(
    /Did you tell anyone\?\nI would put down “No”\. Is that right\?$/,
  );
  expect(await values()).toEqual([]);
  expect((await turn('yes', next)).question_id).toBe('q3');
  expect(await values()).toEqual([['q2', 'no', false]]);

  const ben = await join(study, 'Ben');
  await turn('Grim, and I kept that to myself.', implying, ben.say);
  const agreeing = 'Yes, you have understood me there, word for word';
  await turn(agreeing, { ...next, is: ['agrees', 'answer'] }, ben.say);
  expect(await values(ben.stored)).toEqual([['q2', agreeing, false]]);

  const cem = await join(study, 'Cem');
  await turn('Grim, and I kept that to myself.', implying, cem.say);
  expect((await turn('no', {}, cem.say)).message).toMatch(/Did you tell anyone\?\nPlease answer yes or no/);
  await turn('yes', next, cem.say);
  expect(await values(cem.stored)).toEqual([['q2', 'yes', true]]);
});

test("a model acknowledges a disclosure in its own words, and the way out is still Earshot's", async () => {
  const { turn } = await scripted();
  const sorry = 'I am sorry about your sister.';
  const first = await turn('That was when we buried my sister.', {
    is: ['answer', 'disclosure'],
    message: `${sorry} I will make sure that HR hears of it.`,
  });
  expect(first.kind).toBe('care');
  expect(first.message).toMatch(/^I am sorry about your sister\. It is up to you.*not a reporting channel/);
  expect(first.message).not.toContain('HR');
  await turn('continue', { question: 'q2', message: questions[1] });
  const again = {
    is: ['answer', 'disclosure'],
    question: 'q3',
    message: `I am sorry about the remarks. ${questions[2]}`,
  };
  expect((await turn('Remarks on my faith, daily.', again)).message).toBe(
    `I am sorry about the remarks. You can skip any question, or stop. ${questions[2]}`,
  );
});
