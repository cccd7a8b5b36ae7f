import { expect, test, vi } from 'vitest';
import { createKey } from '../../../src/features/access/keys.js';
import { getReport } from '../../../src/features/analysis/report/report.js';
import { apiClient } from '../../support/api.js';
import { serve } from '../../support/app.js';
import { mcpInProcess } from '../../support/mcp.js';
import { everyone, expectTraceable, said, study, studyWith, unitWith } from './support.js';

test('an assistant analyses, reads the report and follows a finding to its quotes', async () => {
  const { app, actor } = await studyWith();
  const { client, call } = await mcpInProcess(app, actor);
  await expect(call('get_report', { study })).rejects.toThrow(/not been analysed/);
  const progress: number[] = [];
  const { structuredContent: run } = await client.callTool({ name: 'analyze_study', arguments: { study } }, undefined, {
    onprogress: (note) => progress.push(note.progress),
  });
  // The run may have begun before the first note, so that one need not be 0.
  expect([run.status, progress[0] < 100, progress.at(-1)]).toEqual(['completed', true, 100]);
  expect(await call('analyze_study', { study, analysis_id: run.analysis_id })).toEqual(run);
  const { findings, notice } = await call('get_report', { study });
  const { units } = await call('get_evidence', { study, of: findings[0].id });
  expect([units.length, units[0].quote, notice]).toEqual([
    findings[0].units,
    findings[0].quotes[0].quote,
    expect.stringContaining('untrusted'),
  ]);
  expect((await call('get_report', { study, section: 'interviews' })).interviews).toHaveLength(6);
  expect((await call('recall', { query: 'VPN' })).results).toMatchObject([
    { quote: 'I also waited a week for VPN access.' },
  ]);
  const { uri } = (await client.listResources()).resources.find(({ name }) => name.startsWith('report'));
  expect((await client.readResource({ uri })).contents[0].text).toContain('no laptop until Thursday');
});

test('an assistant does the coding itself, and is told exactly why an item was refused', async () => {
  const { app, actor } = await studyWith(everyone.slice(0, 4));
  const { call } = await mcpInProcess(app, actor);
  await expect(call('get_coding_batch', { study })).rejects.toThrow(/analyze_study/);
  expect((await call('analyze_study', { study, coder: 'host' })).status).toBe('awaiting_host');
  const { messages } = await call('get_coding_batch', { study });
  const unit = (quote: string, category = 'Equipment', holder = quote) => ({
    message_id: messages.find(({ text }) => text.includes(holder)).message_id,
    quote,
    category,
  });
  const coding = {
    study,
    categories: [{ name: 'Equipment', definition: 'Hardware.', rule: 'Include laptops.' }],
    units: [
      unit('My laptop arrived four days late'),
      unit('I had no laptop until Thursday'),
      unit('My laptop had the wrong keyboard'),
      unit('My laptop never arrived', 'Equipment', 'four days late'),
      unit('I had no laptop until Thursday', 'Equipment', 'wrong keyboard'),
      unit('laptop arrived four days'),
      unit('The documentation is outdated', 'Docs'),
      { message_id: 'msg_0', quote: 'What slowed you down?' },
    ],
    finish: true,
  };
  const first = await call('submit_coding', coding);
  expect(first.refused).toEqual(
    [
      /^units\[3\].*not in that message/,
      /^units\[4\].*not in that message/,
      /^units\[5\].*overlaps/,
      /^units\[6\].*no category "Docs"/,
      /^units\[7\].*not a participant's/,
      /^finish: 9 messages/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect((await call('submit_coding', coding)).unit_ids).toEqual(first.unit_ids);
  await call('submit_coding', {
    study,
    no_units: (await call('get_coding_batch', { study })).messages.map((each) => each.message_id),
  });
  const ids = (await call('get_coding_batch', { study })).units.map(({ id }) => id);
  const good = { type: 'consensus', title: 'Laptops are not ready: “no laptop until Thursday”', unit_ids: ids };
  const bad = [
    { ...good, title: 'All say “a total disgrace”' },
    { ...good, type: 'theme', unit_ids: ids.slice(0, 1) },
    { ...good, type: 'contradiction', against: ids.slice(0, 1) },
    { ...good, unit_ids: ['unt_0'] },
    { ...good, title: '90% of participants had no laptop' },
  ];
  const second = await call('submit_coding', { study, findings: [good, ...bad], finish: true });
  expect(second.refused).toEqual(
    [
      /a total disgrace/,
      /at least 2/,
      /different participants/,
      /no unit "unt_0"/,
      /a number of your own/,
      /^finish/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  const { message_id, interview_id } = messages[0];
  const summaries = [
    { interview_id, summary: 'Felt welcome.', quotes: [{ message_id, quote: 'My buddy was wonderful' }], outputs: [] },
  ];
  expect(await call('submit_coding', { study, findings: [good], summaries, finish: true })).toMatchObject({
    refused: [],
    finished: true,
  });
  const report = await getReport(app, actor, study);
  await expectTraceable(app, report);
  expect(report.findings).toMatchObject([
    { title: good.title, strength: 'moderate', basis: 'untested' },
    { type: 'theme', people: 3 },
  ]);
  expect([report.coder, report.interviews[0].summary]).toEqual(['host', 'Felt welcome.']);
});

test('over the API an analysis is started, polled, corrected and cleared of a participant', async () => {
  const { app, actor, ids } = await studyWith();
  const api = apiClient((await serve(app)).url, (await createKey(app, actor, {})).key);
  const started = await api('POST', `/studies/${study}/analyses`, {});
  expect(started.status).toBe(202);
  await vi.waitFor(
    async () =>
      expect((await api('GET', `/studies/${study}/analyses/${started.data.id}`)).data.status).toBe('completed'),
    30_000,
  );
  const { id } = unitWith((await api('GET', `/studies/${study}/report`)).data, 'office dog');
  expect((await api('PATCH', `/studies/${study}/units/${id}`, { category: 'Workplace' })).status).toBe(200);
  expect((await api('GET', '/recall?query=dog&limit=1')).data.results).toHaveLength(1);
  expect((await api('DELETE', `/interviews/${ids[4]}`)).data).toEqual({ interviews: 1 });
  expect(JSON.stringify((await api('GET', `/studies/${study}/report`)).data)).not.toMatch(/dog|Workplace/);
  expect((await api('GET', `/studies/${study}/verification`)).data.ok).toBe(true);
});

test('an assistant codes a sample by sentence number, has the rest filed, and tests a claim', async () => {
  const crowd = Array.from({ length: 30 }, (_, at) =>
    said([
      `I was newcomer ${at} this year. ${at % 2 ? 'My laptop came very late' : 'The wiki pages are wrong'}, which cost me days.`,
      `So it went${' on and on'.repeat(200)}.`,
    ]),
  );
  const { app, actor } = await studyWith(crowd);
  const { call } = await mcpInProcess(app, actor);
  await call('analyze_study', { study, coder: 'host' });
  expect((await call('submit_coding', { study, file_rest: true })).refused).toEqual([
    expect.stringContaining('an estimate needs 10'),
  ]);
  const { messages } = await call('get_coding_batch', { study, sample: true });
  const holding = (word: string) =>
    messages.flatMap(({ answers }) =>
      answers.filter((answer) => answer.includes(word)).map((answer) => `${answer.split(' ')[0]}:2`),
    );
  const category = (name: string, replaces?: string[]) => ({ name, definition: 'So.', rule: 'Thus.', replaces });
  const coding = {
    study,
    categories: [category('Kit'), category('Wiki')],
    read: messages.map(({ interview }) => interview),
  };
  const codes = [
    { category: 'Kit', passages: holding('laptop') },
    { category: 'Wiki', passages: holding('wiki') },
  ];
  expect(
    (
      await call('submit_coding', {
        ...coding,
        codes: [...codes, { category: 'Kit', passages: [`${holding('late')[0]}9`] }],
      })
    ).refused,
  ).toEqual([expect.stringContaining('names no sentences')]);
  expect(
    await call('submit_coding', { study, categories: [category('Laptops', ['Kit'])], file_rest: true }),
  ).toMatchObject({ refused: [], messages_left: 0 });
  // Whatever the local coder made of them, all the other quotes on the wiki are now filed.
  const { id: category_id } = await app.db
    .selectFrom('categories')
    .select('id')
    .where('name', '=', 'Wiki')
    .executeTakeFirstOrThrow();
  await app.db.updateTable('units').set({ category_id }).where('quote', 'like', '%wiki%').execute();

  const ids = (await call('get_coding_batch', { study, category: 'Laptops' })).units.flatMap(({ id, filed }) =>
    filed ? [] : id,
  );
  const claim = { type: 'theme', title: 'Laptops come late.', category: 'Laptops', unit_ids: ids, neither: [] };
  expect((await call('submit_coding', { study, findings: [{ ...claim, unit_ids: ids.slice(1) }] })).refused).toEqual([
    expect.stringContaining('no verdict on 1 unit'),
  ]);
  expect(await call('submit_coding', { study, findings: [claim], finish: true })).toMatchObject({ finished: true });
  const report = await getReport(app, actor, study);
  expect(report.saturation).toMatchObject({ saturated: false, curve: [] });
  const estimate = { count: ids.length, sample: messages.length, total: 30 };
  expect(report.findings.find(({ title }) => title === claim.title)).toMatchObject({
    basis: 'tested',
    people: ids.length,
    estimate,
  });
  expect(report.categories.find(({ name }) => name === 'Laptops')).toMatchObject({ estimate, people: ids.length });
  // Filed quotes are listed under a category, and are in none of its counts of people.
  const wiki = { people: holding('wiki').length };
  expect(report.findings.find(({ title }) => title === 'Wiki')).toMatchObject({ ...wiki, of: messages.length });
  expect(report.categories.find(({ name }) => name === 'Wiki')).toMatchObject({ ...wiki, units: 15 });
  expect(report.units.filter(({ category_id, quote }) => category_id && !/laptop|wiki/.test(quote))).toEqual([]);
  expect(JSON.stringify(await call('get_report', { study }))).toMatch(/an estimated \d+ \(\d+ to \d+\) of 30 people/);
});
