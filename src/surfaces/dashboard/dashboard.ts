import type { App } from '../../platform/app/app.js';
import { EarshotError } from '../../platform/errors.js';
import type { Web } from '../http/web.js';
import { plainPage } from '../pages/layout.js';
import { pageRouter, signedIn, signOut } from '../pages/router.js';
import type { DashboardPage } from './frame.js';
import category from './pages/category.js';
import editor from './pages/editor.js';
import integrations from './pages/integrations.js';
import interviews from './pages/interviews.js';
import links from './pages/links.js';
import monitor from './pages/monitor.js';
import report from './pages/report.js';
import review from './pages/review.js';
import studies from './pages/studies.js';
import transcript from './pages/transcript.js';

/** The menu and a study's tabs follow this order. */
const dashboardPages: DashboardPage[] = [
  studies,
  report,
  category,
  interviews,
  transcript,
  monitor,
  links,
  review,
  integrations,
  editor,
];

export function mountDashboard(web: Web, app: App): void {
  const pages = pageRouter(app, { home: '/app' });
  // Signing out comes before the check of rights, which may be waiting for Slack or Discord.
  pages.post('/sign-out', async (c) => {
    await signOut(app, c, 'researcher');
    return plainPage(c, { title: 'You are signed out', text: 'To come back, ask for a new sign-in link.' });
  });
  pages.use(signedIn(app, 'researcher'), (c, next) => {
    c.set('dashboard', dashboardPages);
    return next();
  });
  for (const each of dashboardPages) each.mount(pages, app);
  pages.all('*', () => {
    throw new EarshotError('not_found', 'There is no page at this address. Go back to the list of studies.');
  });
  web.route('/app', pages);
  web.get('/', (c) => c.redirect('/app'));
}
