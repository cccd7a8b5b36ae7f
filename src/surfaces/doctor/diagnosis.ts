import type { App } from '../../platform/app/app.js';

export interface Diagnosis {
  subject: string;
  /** `off` is a feature that is not set up, which is no fault. */
  state: 'ok' | 'off' | 'warning' | 'fault';
  detail: string;
  fix?: string;
}

/** What `earshot doctor` runs. Each is listed in doctor.ts. */
export type Check = (app: App) => Promise<Diagnosis[]>;
