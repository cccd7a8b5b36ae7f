// Makes MCP tools from the operations.

import { z } from 'zod';
import { operations } from '../src/operations.js';
import type { Actor } from '../src/platform/operation/actor.js';
import { can } from '../src/platform/operation/actor.js';
import { jsonSchemaOf } from '../src/platform/operation/json-schema.js';
import type { Call, Operation, ToolForm } from '../src/platform/operation/operation.js';
import { inputOn, perform } from '../src/platform/operation/perform.js';
import type { Listing } from './saved-list.js';
import { hasToolset, saveList } from './saved-list.js';

export interface Tool {
  operation: Operation;
  form: ToolForm;
}

export const tools: Tool[] = Object.values<Operation>(operations).flatMap((operation) =>
  operation.tool ? { operation, form: operation.tool } : [],
);

export function isEnabled({ form }: Tool, actor: Actor, toolsets: string[]): boolean {
  return hasToolset(toolsets, form.toolset) || (form.listedFor?.(actor) ?? false);
}

export function toolsFor(actor: Actor, toolsets: string[]): Tool[] {
  return tools.filter(
    (tool) => isEnabled(tool, actor, toolsets) && tool.operation.scopes.some((scope) => can(actor, scope)),
  );
}

const listings = new Map<Tool, Listing>();

export function listingOf(tool: Tool): Listing {
  const known = listings.get(tool);
  if (known) return known;
  const { summary, effect, output } = tool.operation;
  const { name, description = summary, unlisted = [], toolset } = tool.form;
  const listed = Object.entries(inputOn(tool.operation, tool.form).shape).filter(
    ([field]) => !unlisted.includes(field),
  );
  const listing: Listing = {
    name,
    title: name.replace(/^./, (first) => first.toUpperCase()).replaceAll('_', ' '),
    description,
    inputSchema: { ...jsonSchemaOf(z.object(Object.fromEntries(listed))), type: 'object' },
    outputSchema: { ...jsonSchemaOf(tool.form.output ?? output), type: 'object' },
    annotations: {
      readOnlyHint: effect === 'read',
      destructiveHint: effect === 'destructive',
      idempotentHint: effect === 'read' || effect === 'repeatable',
      openWorldHint: toolset === 'integrations',
    },
  };
  listings.set(tool, listing);
  return listing;
}

/** Clients give up on a call after 60 s. */
const waitMs = 45_000;

export async function callTool(
  { operation, form }: Tool,
  context: Pick<Call, 'app' | 'actor' | 'signal' | 'progress'>,
  input: Record<string, unknown>,
): Promise<Record<string, unknown>> {
  const call = { ...context, surface: 'mcp', deadline: Date.now() + waitMs, pageChars: 30_000 } as const;
  const { result, given, warnings } = await perform(operation, call, input, form);
  const shown = form.output
    ? form.output.parse(form.result?.(result, given) ?? result)
    : (form.result?.(result, given) ?? result);
  return { ...(warnings.length > 0 && { warnings }), ...shown };
}

/** Called by the build. */
export function save(): void {
  saveList(tools.map((tool) => ({ toolset: tool.form.toolset, listing: listingOf(tool) })));
}
