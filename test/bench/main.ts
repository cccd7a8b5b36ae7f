import { runSuites } from '../support/suites.js';

await runSuites({
  analysis: () => import('./suites/analysis.js'),
  beside: () => import('./suites/beside.js'),
  scale: () => import('./suites/scale.js'),
  startup: () => import('./suites/startup.js'),
  turns: () => import('./suites/turns.js'),
  voice: () => import('./suites/voice.js'),
});
