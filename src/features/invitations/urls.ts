import { z } from 'zod';
import type { App } from '../../platform/app/app.js';
import { defaultWorkspace } from '../access/workspaces.js';
import { interviewToken } from '../interviews/ownership.js';
import type { Study } from '../studies/find.js';

/** What a link may carry into its interview. */
export const linkMetadata = z
  .record(
    z.string().regex(/^[^_].{0,63}$/s, 'a name has at most 64 characters and does not begin with _'),
    z.string().max(500),
  )
  .refine((all) => JSON.stringify(all).length <= 2000, 'must be under 2,000 characters in all');

/** The reusable link. Slugs are unique only within a workspace, so any but the default one is named in the path. */
export function startLink(app: App, { workspace_id, slug }: Pick<Study, 'workspace_id' | 'slug'>): string {
  return `${app.publicUrl}${workspace_id === defaultWorkspace ? '' : `/w/${workspace_id}`}/study/${slug}/start`;
}

/** Opens an interview from another channel in the browser, earlier answers and all. Only its participant may get it. */
export function interviewLink(app: App, interviewId: string, { voice = false }: { voice?: boolean } = {}): string {
  return `${app.publicUrl}/i/${interviewToken(app, interviewId)}${voice ? '?voice=1' : ''}`;
}
