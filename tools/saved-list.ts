import { existsSync, readFileSync, writeFileSync } from 'node:fs';

// The build saves the tool list, so that a client that has just started `earshot mcp` gets it without waiting for every
// feature to load.
const file = new URL('./saved-list.json', import.meta.url);

type Saved = { toolset?: string; listing: Listing }[];

export function hasToolset(enabled: string[], toolset: string | undefined): boolean {
  return !toolset || enabled.includes('all') || enabled.includes(toolset);
}

export function saveList(saved: Saved): void {
  writeFileSync(file, JSON.stringify(saved));
}

/** The tools of a caller with every scope, if the build saved them. */
export function savedList(enabled: string[]): Listing[] | undefined {
  if (!existsSync(file)) return undefined;
  const saved: Saved = JSON.parse(readFileSync(file, 'utf8'));
  return saved.filter(({ toolset }) => hasToolset(enabled, toolset)).map(({ listing }) => listing);
}

export interface ObjectSchema {
  [keyword: string]: unknown;
  type: 'object';
}

/** A tool as tools/list shows it. */
export interface Listing {
  name: string;
  title: string;
  description: string;
  inputSchema: ObjectSchema;
  outputSchema: ObjectSchema;
  annotations: Record<'readOnlyHint' | 'destructiveHint' | 'idempotentHint' | 'openWorldHint', boolean>;
}
