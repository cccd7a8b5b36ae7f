import type { App } from '../../app/app.js';
import { EarshotError } from '../../base/errors.js';
import { loadFolder } from '../../base/package.js';
import { plainPage } from '../pages/layout.js';
import { pageRouter, signedIn, signOut } from '../pages/router.js';
import type { Web } from '../web.js';
import type { DashboardPage } from './frame.js';

export async function mountDashboard(web: Web, app: App): Promise<void> {
  const all = await loadFolder<DashboardPage>(new URL('./pages/', import.meta.url));
  const pages = pageRouter(app, { home: '/app' });
  // Before the check of rights, which may be waiting for Slack or Discord.
  pages.post('/sign-out', async (c) => {
    await signOut(app, c, 'researcher');
    return plainPage(c, { title: 'You are signed out', text: 'To come back, ask for a new sign-in link.' });
  });
  pages.use(signedIn(app, 'researcher'), (c, next) => {
    c.set('dashboard', all);
    return next();
  });
  for (const each of all) each.mount(pages, app);
  pages.all('*', () => {
    throw new EarshotError('not_found', 'There is no page at this address. Go back to the list of studies.');
  });
  web.route('/app', pages);
  web.get('/', (c) => c.redirect('/app'));
}
