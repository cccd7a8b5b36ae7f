import { html } from 'hono/html';
import type { Study } from '../../features/studies/find.js';
import type { App } from '../../platform/app/app.js';
import type { ErrorCode } from '../../platform/errors.js';
import { EarshotError } from '../../platform/errors.js';
import { can, type Scope } from '../../platform/operation/actor.js';
import type { Web, WebContext } from '../http/web.js';
import { postForm } from '../pages/forms.js';
import { badge, type Html, links, type PageParts, page } from '../pages/layout.js';

export interface MenuEntry {
  text: string;
  /** For `nav`, below /app; for `tab`, below /app/studies/{slug}. */
  path: string;
  /** Hidden from those who lack it. The service behind the page still checks. */
  scope: Scope;

  /** Limits a tab to the studies that have a use for it. */
  shownFor?(study: Study): boolean;
}

/** A page of the dashboard, listed in dashboard.ts. Its routes are below /app, behind the researcher's session. */
export interface DashboardPage {
  nav?: MenuEntry;
  tab?: MenuEntry;
  mount(pages: Web, app: App): void;
}

declare module 'hono' {
  interface ContextVariableMap {
    dashboard: DashboardPage[];
  }
}

export const studyPath = ({ slug }: { slug: string }, below = ''): string =>
  `/app/studies/${encodeURIComponent(slug)}${below}`;

function menu(c: WebContext, kind: 'nav' | 'tab', base: string, study?: Study, here = c.req.path): Html {
  const entries = c
    .get('dashboard')
    .flatMap((each) => each[kind] ?? [])
    .filter((entry) => can(c.get('actor'), entry.scope) && (!study || (entry.shownFor?.(study) ?? true)));
  const current = entries.findLast(({ path }) => here.startsWith(base + path));
  const items = entries.map((entry) => ({ text: entry.text, href: base + entry.path, current: entry === current }));
  return links(study ? 'This study' : 'Dashboard', study ? 'tabs' : 'menu', items);
}

export function studyBadges({ status, privacy }: Pick<Study, 'status' | 'privacy'>): Html {
  return html`${badge(status, status === 'open' ? 'good' : 'plain')} ${badge(privacy)}`;
}

/** A researcher's page. With `study` it has that study's heading and tabs, and the body begins at <h2>.
 * `tab` is the path of the current tab, for a page that is not below it. */
export function dashboardPage(
  c: WebContext,
  { study, tab, ...parts }: PageParts & { study?: Study; tab?: string },
): Promise<Response> {
  const heading =
    study &&
    html`<div class="heading"><h1 dir="auto">${study.title}</h1><p>${studyBadges(study)}</p></div>
${menu(c, 'tab', studyPath(study), study, tab && studyPath(study, tab))}`;
  return page(c, {
    ...parts,
    title: study ? `${parts.title} · ${study.title}` : parts.title,
    width: 'wide',
    home: '/app',
    nav: html`${menu(c, 'nav', '/app')}${postForm(c, '/app/sign-out', html`<button class="link">Sign out</button>`)}`,
    assets: ['web/dashboard.css', 'web/dashboard.js', ...(parts.assets ?? [])],
    body: html`${heading}${parts.body}`,
  });
}

/** For a part of a page that may rightly be refused while the rest still shows. Other failures pass on. */
export function orRefusal<T>(codes: ErrorCode[], work: Promise<T>): Promise<T | EarshotError> {
  return work.catch((error: unknown) => {
    if (error instanceof EarshotError && codes.includes(error.code)) return error;
    throw error;
  });
}
