// Programs are written against each release's commands, tools, routes and settings, so a change may only add to them.

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { specSchema } from '../../src/features/studies/spec/spec.js';
import { operations } from '../../src/operations.js';
import { jsonSchemaOf } from '../../src/platform/operation/json-schema.js';
import { settingsGroups } from '../../src/platform/settings/all.js';
import { commandsOn } from '../../src/surfaces/chat/commands/run.js';
import { createProgram } from '../../src/surfaces/cli/program.js';
import { openApi } from '../../src/surfaces/http/api/openapi.js';
import { routes } from '../../src/surfaces/http/api/routes.js';
import { mountAll, workers } from '../../src/surfaces/server/server.js';
import { listingOf, tools } from '../../tools/catalogue.js';
import { prompts } from '../../tools/prompts.js';
import { resources } from '../../tools/resources.js';
import { testApp } from '../support/app.js';
import { describeCommands, describeRoutes, describeTool, fieldsOf } from './describe.js';

async function currentContract() {
  const { app } = await testApp();
  const pages = (await mountAll(app)).routes.map(({ method, path }) => `${method} ${path.replace(/:\w+/g, ':')}`);
  const chat = (['slack', 'discord'] as const).flatMap((platform) =>
    [...commandsOn(platform)].map(([name, { options }]) => [
      `${platform} ${name}`,
      options.map((option, at) => `${at + 1} ${option.name} ${option.kind ?? 'word'}`),
    ]),
  );
  return {
    commands: describeCommands(await createProgram()),
    tools: Object.fromEntries(
      tools.map((tool) => [tool.form.name, describeTool(listingOf(tool), tool.form.toolset, tool.operation.scopes)]),
    ),
    routes: describeRoutes(openApi(routes, '')),
    chat: Object.fromEntries(chat),
    names: {
      settings: settingsGroups.flatMap(({ shape }) => Object.keys(shape)),
      study: fieldsOf(jsonSchemaOf(specSchema), 'study'),
      resources: resources.map(({ uriTemplate, mimeType }) => `${uriTemplate} ${mimeType}`),
      prompts: prompts.flatMap((prompt) => prompt.arguments.map(({ name }) => `${prompt.name} ${name}`)),
      pages,
      jobs: workers.map(({ name }) => name),
      library: Object.keys(operations),
    },
  };
}

/** A fact still holds if it is still listed. Fewer required fields than before is no break. */
function holds(fact: string, facts: string[]) {
  if (!fact.startsWith('requires')) return facts.includes(fact);
  const required = facts
    .find((each) => each.startsWith('requires'))
    ?.trim()
    .split(' ');
  return required?.every((name) => fact.split(' ').includes(name));
}

const folder = new URL('./contracts/', import.meta.url);

test.each(readdirSync(folder))('everything in the contract %s still holds', async (file) => {
  const released = JSON.parse(readFileSync(new URL(file, folder), 'utf8'));
  const current = await currentContract();
  const broken = Object.entries(released).flatMap(([kind, entries]) =>
    Object.entries(entries).flatMap(([name, facts]) => {
      const now = current[kind][name];
      return now ? facts.filter((fact) => !holds(fact, now)).map((fact) => `${name}: ${fact}`) : `${name} is gone`;
    }),
  );
  expect(broken).toEqual([]);
});
