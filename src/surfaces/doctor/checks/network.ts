import type { App } from '../../../platform/app/app.js';
import { explain } from '../../../platform/errors.js';
import { certificatesIn } from '../../../platform/network/authorities.js';
import { connectToProxy } from '../../../platform/network/connect.js';
import { routesOf } from '../../../platform/network/routes.js';
import networkSettings from '../../../platform/settings/groups/network.js';
import { plural } from '../../../platform/text.js';
import type { Diagnosis } from '../diagnosis.js';

function faultIn(subject: string, error: unknown): Diagnosis[] {
  const [detail = '', ...remedy] = explain(error).message.split(/(?<=\.) /);
  return [{ subject, state: 'fault', detail, fix: remedy.join(' ') }];
}

async function checkProxies({ env }: App): Promise<Diagnosis[]> {
  const subject = 'Proxy';
  const routes = routesOf(env);
  const proxies = routes.proxies();
  if (proxies.length === 0) return [];
  for (const [, proxy] of proxies) (await connectToProxy(env, proxy)).destroy();
  const named = proxies.map(([setting, { host }]) => `${setting} is ${host}`).join(' and ');
  const found: Diagnosis[] = [{ subject, state: 'ok', detail: `${named}. Reached directly: ${routes.noProxy}.` }];
  if (['https://localhost', 'https://127.0.0.1'].some((url) => routes.proxyFor(new URL(url)))) {
    const detail = 'Requests to this machine go to the proxy too, such as those for a local model.';
    found.push({ subject, state: 'warning', detail, fix: 'Add localhost,127.0.0.1,::1 to NO_PROXY.' });
  }
  return found;
}

async function checkAuthorities({ env }: App): Promise<Diagnosis[]> {
  const file = networkSettings(env).NODE_EXTRA_CA_CERTS;
  if (!file) return [];
  const detail = `Also trusts ${plural(certificatesIn(file).length, 'certificate')} from ${file}.`;
  return [{ subject: 'Certificates', state: 'ok', detail }];
}

export default async function checkNetwork(app: App): Promise<Diagnosis[]> {
  return [
    ...(await checkAuthorities(app).catch((error: unknown) => faultIn('Certificates', error))),
    ...(await checkProxies(app).catch((error: unknown) => faultIn('Proxy', error))),
  ];
}
