// The records that Gonos and InstaView give for an id. The people are fictional.
import { fakeReceiver } from './receiver.js';

/** Its routes and fields are those of Gonos's own Node client. */
export async function fakeGonos() {
  const records: Record<string, object> = {
    '/api/v1/checks/chk-1': { id: 'chk-1', candidate_id: 'cand-1', status: 'completed', disposition: 'consider' },
    '/api/v1/candidates/cand-1': { id: 'cand-1', first_name: 'Noor', email: 'gonos@example.com' },
  };
  const server = await fakeReceiver(({ method, path, headers }) => {
    if (headers['x-api-key'] !== 'gn_test_key') return [401, { error: 'unauthorized' }];
    return method === 'GET' && records[path] ? [200, records[path]] : [404, { error: 'not_found' }];
  });
  return { server, env: { GONOS_API_URL: `${server.url}/api/v1`, GONOS_API_KEY: 'gn_test_key' } };
}

export async function fakeInstaView() {
  const server = await fakeReceiver(({ method, path, headers }) => {
    if (headers.authorization !== 'Bearer sk_test') return 401;
    const candidate = { id: 'cand-1', firstName: 'Noor', email: 'instaview@example.com' };
    return method === 'GET' && path === '/candidates/cand-1' ? [200, candidate] : 404;
  });
  return { server, env: { INSTAVIEW_API_URL: server.url, INSTAVIEW_API_KEY: 'sk_test' } };
}
