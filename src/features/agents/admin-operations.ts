import { z } from 'zod';
import type { Call } from '../../platform/operation/operation.js';
import { bareItems, noInput, ofInterview, operation } from '../../platform/operation/operation.js';
import { pageInput } from '../../platform/paging.js';
import { writeUserFile } from '../../platform/terminal/files.js';
import { show } from '../../platform/terminal/print.js';
import { plural } from '../../platform/text.js';
import { agentList, listAgents, renewOwnerLink, revokeAgent, revokedView } from './admin.js';
import * as registry from './registration.js';

const ofAgent = z.object({ agent_id: z.string() });
const names = { agent_id: 'agent' };
const registration = registry.registrationView.extend({
  guide_url: z.string().describe('Where agents learn how to take part'),
});

async function registrationOf({ app, actor }: Call): Promise<z.output<typeof registration>> {
  return {
    open: await registry.isRegistrationOpen(app, app.db, actor.workspaceId),
    guide_url: `${app.publicUrl}/skill.md`,
  };
}

function registrationText({ open, guide_url }: z.output<typeof registration>): string {
  return open
    ? `Registration is open. Agents learn how to take part at ${guide_url}`
    : 'Registration is closed, unless a server runs with --agent-study.';
}

export const register = operation({
  summary: "Registers an AI agent. Returns its own key, to use at the server's /mcp, and a claim link for its owner.",
  scopes: ['participate', 'admin'],
  effect: 'write',
  input: registry.registerInput,
  output: registry.registeredView,
  run: ({ app, actor }, input) => registry.registerAgent(app, actor, input),
  tool: { name: 'register_agent', toolset: 'agents' },
  command: {
    usage: 'agent add <name>',
    summary: 'Registers an agent, even while registration is closed.',
    fields: { self: z.boolean().optional().describe('It speaks for itself, not for an owner') },
    flags: { speaks_for: false },
    toInput: ({ self }) => ({ speaks_for: self ? 'self' : 'owner' }),
    text: (made) => [
      ['Agent', made.agent_id],
      ['Key', made.key],
      ['Claim link', made.claim_url],
    ],
    remark: () => 'Give the key to the agent and the link to its owner. Neither is shown again.',
  },
});

export const registerWithoutKey = operation({
  summary: 'Registers an AI agent that has no key yet, while registration is open.',
  scopes: [],
  effect: 'write',
  input: registry.registerInput.extend({
    workspace: z.string().max(100).optional().describe("Default: the server's own"),
  }),
  output: registry.registeredView,
  run: ({ app }, { workspace, ...input }) => registry.registerOpenly(app, workspace, input),
  route: { at: 'POST /agents', status: 201, perAddress: registry.registrationAllowance },
});

export const getRegistration = operation({
  summary: 'Shows whether agents can register.',
  scopes: ['admin'],
  effect: 'read',
  input: noInput,
  output: registration,
  run: registrationOf,
  command: { usage: 'agent registration', json: ({ open }) => ({ open }), text: registrationText },
});

export const changeRegistration = operation({
  summary: 'Opens or closes registration for agents.',
  scopes: ['admin'],
  effect: 'repeatable',
  input: registry.registrationView,
  output: registration,
  async run(call, { open }) {
    return { ...(await registrationOf(call)), ...(await registry.setRegistration(call.app, call.actor, open)) };
  },
  route: { at: 'PATCH /agents/registration' },
  command: {
    usage: 'agent registration [state]',
    chosenBy: 'state',
    fields: { state: z.enum(['open', 'closed']) },
    flags: { open: false },
    toInput: ({ state }) => ({ open: state === 'open' }),
    json: ({ open }) => ({ open }),
    text: registrationText,
  },
});

export const list = operation({
  summary: 'Lists the registered agents.',
  scopes: ['admin'],
  effect: 'read',
  input: pageInput,
  output: agentList,
  run: ({ app, actor }, page) => listAgents(app, actor, page),
  route: { at: 'GET /agents' },
  command: {
    usage: 'agent list',
    allPages: true,
    json: bareItems,
    text: ({ items }) => [
      ['ID', 'NAME', 'SPEAKS FOR', 'STATUS', 'REPUTATION'],
      ...items.map((each) => [each.agent_id, each.name, each.speaks_for, each.status, `${each.reputation}`]),
    ],
  },
});

export const revoke = operation({
  summary: 'Revokes an agent for good.',
  scopes: ['admin'],
  effect: 'destructive',
  input: ofAgent,
  output: revokedView,
  run: ({ app, actor }, { agent_id }) => revokeAgent(app, actor, agent_id),
  route: { at: 'POST /agents/:agent/revoke', names },
  command: { usage: 'agent revoke <agent_id>', text: (_revoked, { agent_id }) => `Revoked ${agent_id}.` },
});

export const ownerLink = operation({
  summary: "Replaces an agent's lost claim link or owner's link.",
  scopes: ['admin'],
  effect: 'write',
  input: ofAgent,
  output: z.object({ url: z.string() }),
  run: ({ app, actor }, { agent_id }) => renewOwnerLink(app, actor, agent_id),
  route: { at: 'POST /agents/:agent/owner-link', names },
  command: { usage: 'agent owner-link <agent_id>', text: ({ url }) => url },
});

export const episode = operation({
  summary: 'Renders a finished interview as an MP3 with two voices, without publishing it.',
  scopes: ['interviews:read'],
  effect: 'read',
  input: ofInterview,
  output: z.object({ audio: z.instanceof(Buffer), seconds: z.number() }),
  run: async ({ app, actor }, { interview_id }) =>
    (await import('./episode-audio.js')).renderInterview(app, actor, interview_id),
  command: {
    usage: 'episode <interview_id>',
    fields: { out: z.string().describe('The MP3 file to write') },
    print({ audio, seconds }, { out }, json) {
      writeUserFile(out, audio);
      show(json, { file: out, seconds }, () => `Wrote ${plural(seconds, 'second')} of audio to ${out}.`);
    },
  },
});
