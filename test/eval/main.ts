import { runSuites } from '../support/suites.js';

await runSuites({
  detectors: () => import('./suites/detectors.js'),
  examples: () => import('./suites/examples.js'),
  reading: () => import('./suites/reading.js'),
  refi: () => import('./suites/refi.js'),
  rehearsal: () => import('./suites/rehearsal.js'),
  themes: () => import('./suites/themes.js'),
  wording: () => import('./suites/wording.js'),
});
