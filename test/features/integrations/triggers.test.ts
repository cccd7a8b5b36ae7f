import { expect, test, vi } from 'vitest';
import { valuesAt } from '../../../src/features/integrations/triggers/fields.js';
import { pruneRuns } from '../../../src/features/integrations/triggers/invite.js';
import { type SourceName, sourceNames } from '../../../src/features/integrations/triggers/sources.js';
import { ensureParticipant } from '../../../src/features/participants/identity.js';
import { eraseParticipant } from '../../../src/features/privacy/erasure.js';
import { updateStudy } from '../../../src/features/studies/studies.js';
import { dayMs } from '../../../src/platform/time.js';
import { runWaitingJobs, testServer } from '../../support/app.js';
import { addStudy } from '../../support/study.js';
import { secret, signedPost, vendors } from './signed.js';
import { everythingStored, longWait, manage } from './support.js';

async function serving() {
  const server = await testServer();
  const call = manage(server);
  const { slug } = await addStudy(server.app, server.actor);
  async function add(source: SourceName, more: object = {}) {
    const { event, email_path } = vendors[source];
    const trigger = await call('create_trigger', { study: slug, source, event, secret, email_path, ...more });
    const send = (request: RequestInit) => fetch(server.url + trigger.path, request);
    const post = async (email: string, options = {}) => {
      const reply = await send(signedPost(source, trigger.path, email, options));
      return `${reply.status} ${JSON.parse(await reply.text()).result}`;
    };
    const runs = async () => (await call('list_trigger_runs', { trigger: trigger.id })).items;
    const settled = () =>
      vi.waitFor(async () => {
        const all = await runs();
        expect(all).not.toContainEqual(expect.objectContaining({ status: 'waiting' }));
        return all;
      }, longWait);
    return { ...trigger, send, post, runs, settled };
  }
  return { ...server, call, slug, add };
}

test('each source: its own signature passes, a changed byte does not, and repeats and other events do nothing', async () => {
  const { add, app } = await serving();
  for (const source of sourceNames) {
    const { path, send, post, settled } = await add(source);
    const email = `${source}@example.com`;
    const good = signedPost(source, path, email);
    // Perspective signs nothing, so there the byte is one of its token.
    const changed =
      source === 'perspective'
        ? { ...good, headers: { Authorization: `${secret.slice(0, -1)}x` } }
        : { ...good, body: good.body.replace('@example', '@exbmple') };
    expect((await send(changed)).status, source).toBe(401);
    expect((await send({ ...good, headers: {} })).status, source).toBe(401);
    expect(await post('else@example.com', { event: 'other' }), source).toBe('200 ignored');
    expect(await post(email), source).toBe('200 accepted');
    expect(await post(email), source).toBe('200 repeat');
    const issued = (await settled()).filter(({ status }: { status: string }) => status !== 'ignored');
    expect(issued, source).toMatchObject([{ status: 'link', email, link: expect.stringContaining('/i/') }]);
  }
  expect(await everythingStored(app)).not.toMatch(
    /consider|all-clear|overall_score|João|hr@example|else@example|MfKQ9r8/,
  );
});

test('knows a retry with another body, a replay under another id, and a person who was invited before', async () => {
  const { add } = await serving();
  const lyft = await add('talentlyft');
  expect(await lyft.post('a@example.com', { extra: { DeliveryAttempts: 1 } })).toBe('200 accepted');
  expect(await lyft.post('a@example.com', { extra: { DeliveryAttempts: 2 } })).toBe('200 repeat');
  await lyft.settled();
  const signal = await add('worksignal');
  const both = await Promise.all(['one', 'two'].map((id) => signal.post('A@Example.com', { id })));
  expect(both.sort()).toEqual(['200 accepted', '200 repeat']);
  expect(await signal.settled()).toMatchObject([{ status: 'nobody', detail: expect.stringContaining('already') }]);
});

test('waits for its delay, matches amendments by pattern and condition, and forgets the link later', async () => {
  const { add, app, clock, url } = await serving();
  const trigger = await add('deel', {
    event: 'eor.amendment.*',
    delay: '30 days',
    where: { 'data.resource.contract_id': 'c-1' },
  });
  expect(trigger.delay).toBe('30d');
  const meta = { event_type: 'eor.amendment.status.updated' };
  const elsewhere = { data: { meta, resource: [{ contract_id: 'c-2', worker_email: 'b@example.com' }] } };
  expect(await trigger.post('b@example.com', { extra: elsewhere })).toBe('200 ignored');
  expect(await trigger.post('a@example.com', { event: meta.event_type })).toBe('200 accepted');
  await runWaitingJobs(app);
  const [waiting] = await trigger.runs();
  expect(waiting.status).toBe('waiting');
  expect(Math.round((Date.parse(waiting.due_at) - app.now()) / dayMs)).toBe(30);
  await runWaitingJobs(app, { early: true });
  const [{ link }] = await trigger.settled();
  expect(link.startsWith(url) && (await fetch(link)).status).toBe(200);
  clock.skip(61 * dayMs);
  await pruneRuns(app);
  expect(await trigger.runs()).toMatchObject([{ email: null, link: null }]);
  expect(await trigger.post('a@example.com', { event: meta.event_type })).toBe('200 repeat');
});

test('says why nobody could be invited', async () => {
  const { add, app, actor, slug, call, url } = await serving();
  const pathless = await add('hatchbeacon', { email_path: undefined });
  expect(pathless.warning).toContain('can invite nobody');
  await pathless.post('a@example.com');
  expect(await pathless.settled()).toMatchObject([{ status: 'nobody', detail: pathless.warning }]);

  const { id, path, post, send, settled } = await add('deel');
  const why = async () => (await settled())[0].detail;
  await post('no address');
  expect(await why()).toContain('no e-mail address at data.resource.worker_email');
  await send({ method: 'POST', body: 'a=1', headers: vendors.deel.headers('a=1', { path, event: '', id: '' }) });
  expect(await why()).toContain('not JSON');
  const who = { channel: 'slack', external_id: 'U1', email: 'out@example.com' };
  await ensureParticipant(app, app.db, actor.workspaceId, who);
  await app.db.updateTable('participants').set({ opted_out: 1 }).execute();
  await post(who.email);
  expect(await why()).toContain('opted out');
  await updateStudy(app, actor, slug, { status: 'closed' });
  await post('late@example.com');
  expect(await why()).toContain('closed');

  await call('update_trigger', { id, secret: 'another' });
  expect(await post('new@example.com')).toMatch(/^401/);
  expect((await call('list_triggers')).items[1].last_refused_at).not.toBeNull();
  await call('delete_trigger', { id });
  expect((await fetch(url + path, { method: 'POST' })).status).toBe(404);
});

test('erasing a person takes their address and waiting invitation along', async () => {
  const { add, app, actor } = await serving();
  const who = { channel: 'slack', external_id: 'U1', email: 'leaver@example.com' };
  const { id } = await ensureParticipant(app, app.db, actor.workspaceId, who);
  expect(await (await add('deel', { delay: '1w' })).post(who.email)).toBe('200 accepted');
  await eraseParticipant(app, actor, id);
  await runWaitingJobs(app, { early: true });
  expect(await everythingStored(app)).not.toContain(who.email);
});

test('reads paths through lists, and nothing inherited', () => {
  const body = { people: [{ mail: 'a' }, { mail: ['b', 'c'] }, null, 'text'], count: 0 };
  for (const path of ['people.mail', 'people[].mail', '$.people[*].mail'])
    expect(valuesAt(body, path)).toEqual(['a', 'b', 'c']);
  expect(valuesAt(body, 'people.0.mail')).toEqual(['a']);
  expect(valuesAt(body, 'people[mail=a].mail')).toEqual(['a']);
  expect(valuesAt(body, 'count')).toEqual(['0']);
  expect(valuesAt(body, 'constructor.name')).toEqual([]);
});
