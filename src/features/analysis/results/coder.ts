import type { App } from '../../../platform/app/app.js';
import type { RunOptions } from '../../coding/options.js';
import type { Run } from '../../coding/stored-runs.js';
import type { Corpus } from '../corpus/corpus.js';
import type { DraftCategory, DraftFinding } from './drafts.js';

export interface Task {
  app: App;
  run: Run;
  options: RunOptions;
  corpus: Corpus;
  signal: AbortSignal;
  /** Set in a server, where live turns must go first. */
  yields: boolean;
  progress(phase: string, percent: number): void;
}

/**
 * What a coder returns, to be stored as the run completes. Wording that draws on several answers waits until then,
 * since one of those answers may be erased during the run.
 */
export interface Outcome {
  model: string | null;
  categories: DraftCategory[];
  findings: DraftFinding[];
  notes: string[];
}

export type Coder = (task: Task) => Promise<Outcome>;

/** Categories without their wording, which is how they are stored while a run is under way. */
export function withoutWording(categories: DraftCategory[]): DraftCategory[] {
  return categories.map((each) => (each.kind === 'deductive' ? each : { ...each, name: '', definition: '', rule: '' }));
}

/** How many categories to aim for: 5 to 20, fewer as the abstraction rises, and never more than half the units. */
export function categoryCount(units: number, abstraction: RunOptions['abstraction']): number {
  const [share, most] = ({ low: [1.2, 19], medium: [0.85, 17], high: [0.5, 8] } as const)[abstraction];
  return Math.max(1, Math.min(Math.max(Math.round(Math.sqrt(units) * share), 5), most, Math.floor(units / 2)));
}
