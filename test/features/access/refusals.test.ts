// Made from the route table and the tool list, so a new route or tool is tested as soon as it exists.

import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createKey } from '../../../src/features/access/keys.js';
import { createWorkspace } from '../../../src/features/access/workspaces.js';
import { registerAgent } from '../../../src/features/agents/registration.js';
import { analyzeStudy } from '../../../src/features/analysis/runs/analyses.js';
import type { App } from '../../../src/platform/app/app.js';
import { allScopes, type Scope } from '../../../src/platform/operation/actor.js';
import { fieldsOfRoute, hasBody, routes } from '../../../src/surfaces/http/api/routes.js';
import { listingOf, tools } from '../../../tools/catalogue.js';
import { loopback } from '../../fakes/chat.js';
import { apiClient } from '../../support/api.js';
import { testServer } from '../../support/app.js';
import { addStudy, interviewWith } from '../../support/study.js';

/** In everything that the first workspace holds. */
const mark = 'zebra';
const answers = [
  `The ${mark} laptop came late.`,
  `Waiting for ${mark} access was slow.`,
  `Send the ${mark} laptop early.`,
];

async function setUp() {
  const receiver = await loopback(async () => ({}));
  onTestFinished(receiver.close);
  const { app, actor, url } = await testServer({ EARSHOT_WEBHOOK_ALLOW: '127.0.0.1', EARSHOT_TOOLSETS: 'all' });
  const admin = await createKey(app, actor, { name: mark });
  const make = async (path: string, body = {}) => {
    const made = await apiClient(url, admin.key)('POST', path, body);
    expect(made.body.error).toBeUndefined();
    return made.data;
  };
  const { slug: study } = await addStudy(app, actor, { title: `The ${mark} study`, slug: 'ours' });
  const [done] = await Promise.all(['a', 'b', 'c'].map((name) => interviewWith(app, actor, study, name, answers)));
  const open = await interviewWith(app, actor, study, 'd', answers.slice(0, 1));
  const report = await analyzeStudy(app, actor, study);
  const agent = await registerAgent(app, actor, { name: `${mark} agent` });
  const webhook = await make('/webhooks', { url: `${receiver.url}/${mark}` });
  const trigger = await make('/triggers', {
    study,
    source: 'standard',
    event: mark,
    secret: 'whsec_c2VjcmV0c2VjcmV0c2VjcmV0c2VjcmV0',
  });
  await make('/personas', { key: mark, name: mark });
  await make(`/studies/${study}/invitations`);
  const link = await app.db.selectFrom('invitations').select('id').executeTakeFirstOrThrow();
  await vi.waitFor(
    async () => expect((await app.queue.waiting(app.db)).filter(({ runAt }) => runAt < app.now() + 60_000)).toEqual([]),
    40_000,
  );

  /** The fields that name something of the first workspace. */
  const ours = (what: string): Record<string, unknown> => ({
    study,
    interview: open.interview_id,
    interview_id: open.interview_id,
    who: done?.interview_id,
    analysis: report.id,
    unit_id: report.units[0]?.id,
    agent: agent.agent_id,
    link: link.id,
    persona: mark,
    id: what.includes('trigger') ? trigger.id : what.includes('link') ? link.id : webhook.id,
    ...(!/^POST|save_/.test(what) && { key: what.includes('persona') ? mark : admin.id }),
  });
  const others = {
    guide: 'Why?',
    files: [{ name: 'talk.txt', content: 'Interviewer: Why?\nParticipant: So.' }],
    content: 'Interviewer: Why?\nParticipant: So.',
    url: `${receiver.url}/theirs`,
    query: mark,
    searched: 'My notes from the last month, for the word laptop',
  };
  return { app, actor, url, agent, ours, others };
}

/** A value that fits a JSON schema. */
function sample(schema): unknown {
  if (schema.anyOf ?? schema.enum) return schema.enum?.[0] ?? sample(schema.anyOf[0]);
  if (schema.type === 'array') return Array.from({ length: schema.minItems ?? 1 }, () => sample(schema.items));
  if (schema.type === 'object')
    return Object.fromEntries((schema.required ?? []).map((name) => [name, sample(schema.properties[name])]));
  return { boolean: true, number: 1, integer: 1 }[[schema.type].flat()[0]] ?? 'x'.repeat(schema.minLength || 1);
}

async function rowsOf(app: App) {
  const tables = (await app.db.introspection.getTables()).filter(({ columns }) =>
    columns.some(({ name }) => name === 'workspace_id'),
  );
  const read = (name: string) => sql`select * from ${sql.id(name)} where workspace_id = 'default'`.execute(app.db);
  const all = await Promise.all(
    tables.map(async ({ name }) => (await read(name)).rows.map((row) => name + JSON.stringify(row))),
  );
  return all.flat().sort();
}

test("each route and tool refuses a missing key, a missing scope, a participant's key and another workspace's key", async () => {
  const { app, actor, url, agent, ours, others } = await setUp();
  const elsewhere = { ...actor, workspaceId: (await createWorkspace(app, actor, 'elsewhere')).id };
  const strangers = [
    (await createKey(app, elsewhere)).key,
    (await registerAgent(app, elsewhere, { name: 'stranger' })).key,
  ];

  const overApi = routes.map((route) => ({
    scopes: route.operation.scopes,
    schema: fieldsOfRoute(route),
    name: `${route.method} ${route.path}`,
    async call(key: string | undefined, input: Record<string, unknown>) {
      const path = route.path.replace(/:(\w+)/g, (_all, name) => `${input[name]}`);
      const query = hasBody(route) ? '' : `?${new URLSearchParams(input as Record<string, string>)}`;
      const { body } = await apiClient(url, key)(route.method, path + query, hasBody(route) ? input : undefined);
      return { code: body.error?.code, text: JSON.stringify(body) };
    },
  }));
  const overMcp = tools.map((tool) => ({
    name: tool.form.name,
    scopes: tool.operation.scopes,
    schema: listingOf(tool).inputSchema,
    async call(key: string | undefined, input: Record<string, unknown>) {
      const headers = {
        'Content-Type': 'application/json',
        Accept: 'application/json, text/event-stream',
        ...(key && { Authorization: `Bearer ${key}` }),
      };
      const body = JSON.stringify({
        jsonrpc: '2.0',
        id: 1,
        method: 'tools/call',
        params: { name: tool.form.name, arguments: input },
      });
      const text = await (await fetch(`${url}/mcp`, { method: 'POST', headers, body })).text();
      return {
        code: text
          .match(/^\{"error":\{"code":"(\w+)"|\((\w+)\)"\}\],"isError":true/)
          ?.slice(1)
          .find(Boolean),
        text,
      };
    },
  }));
  expect(overApi.filter(({ scopes }) => scopes.length === 0).map(({ name }) => name)).toEqual(['POST /agents']);
  const all = [...overApi, ...overMcp].filter(({ scopes }) => scopes.length > 0);
  const lacking = new Map<string, string>();
  for (const { scopes } of all) {
    const rest = allScopes.filter((scope: Scope) => !scopes.includes(scope));
    if (!lacking.has(scopes.join())) lacking.set(scopes.join(), (await createKey(app, actor, { scopes: rest })).key);
  }

  const before = await rowsOf(app);
  const faults: string[] = [];
  for (const { name, scopes, schema, call } of all) {
    const { required = [], properties = {} } = schema;
    const named = ours(name);
    const input = Object.fromEntries(
      required.map((field) => [field, named[field] ?? others[field] ?? sample(properties[field])]),
    );
    const expectThat = async (who: string, key: string | undefined, codes?: string[]) => {
      const { code, text } = await call(key, input);
      // An error may repeat the name that the caller gave.
      const leaks = !code && text.includes(mark);
      if (leaks || code === 'internal' || (codes && !codes.includes(code)))
        faults.push(`${name} with ${who}: ${text.slice(0, 200)}`);
    };
    const refused = ['forbidden', 'not_found'];
    await expectThat('no key', undefined, ['unauthenticated']);
    await expectThat('a missing scope', lacking.get(scopes.join()), ['forbidden']);
    if (!scopes.includes('participate')) await expectThat("a participant's key", agent.key, ['forbidden']);
    else if (/interview/.test(required.join())) await expectThat("another participant's key", agent.key, refused);
    // An import makes its study if there is none, in the caller's own workspace; it is removed again below.
    const namesOurs = required.some((field) => field in named) && !/import/.test(name);
    for (const key of strangers) await expectThat("another workspace's key", key, namesOurs ? refused : undefined);
    await app.db.deleteFrom('studies').where('workspace_id', '=', elsewhere.workspaceId).execute();
  }
  expect(faults).toEqual([]);
  expect(await rowsOf(app)).toEqual(before);
}, 120_000);
