import './core.js';

declare module './core.js' {
  interface Tables {
    /** What an import needs to know an erased interview again, and leave it out. */
    erased_interviews: { id: string; workspace_id: string; study_id: string; source_key: string | null };
  }
}
