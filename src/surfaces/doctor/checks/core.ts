import { statfsSync } from 'node:fs';
import type { App } from '../../../platform/app/app.js';
import coreSettings from '../../../platform/settings/groups/core.js';
import { sqliteFile } from '../../../platform/store/database.js';
import type { Diagnosis } from '../diagnosis.js';

function checkStore(app: App): Diagnosis {
  const subject = 'Database';
  if (app.dialect === 'postgres') return { subject, state: 'ok', detail: 'PostgreSQL answers and is up to date.' };
  const { bavail, bsize } = statfsSync(app.home);
  const freeMb = Math.floor((bavail * bsize) / 2 ** 20);
  if (freeMb >= 200) return { subject, state: 'ok', detail: `SQLite at ${sqliteFile(app.home)}.` };
  return {
    subject,
    state: 'warning',
    detail: `Only ${freeMb} MB are free in ${app.home}.`,
    fix: 'Free some space, or move EARSHOT_HOME.',
  };
}

function checkAddress(app: App): Diagnosis {
  const subject = 'Address';
  const { EARSHOT_PUBLIC_URL: url, EARSHOT_HOST: host } = coreSettings(app.env);
  const local = /^(127\.|localhost$|\[?::1\]?$)/;
  if (!url && !local.test(host)) {
    return {
      subject,
      state: 'warning',
      detail: `The server listens on ${host}, but links lead to ${app.publicUrl}.`,
      fix: 'Set EARSHOT_PUBLIC_URL.',
    };
  }
  if (url?.startsWith('http:') && !local.test(new URL(url).hostname)) {
    return {
      subject,
      state: 'warning',
      detail: 'Answers would cross the network unencrypted.',
      fix: 'Put an HTTPS proxy in front, and use its address as EARSHOT_PUBLIC_URL.',
    };
  }
  return { subject, state: 'ok', detail: `Links lead to ${app.publicUrl}.` };
}

export default async function core(app: App): Promise<Diagnosis[]> {
  return [checkStore(app), checkAddress(app)];
}
