import type { Owned } from './core.js';

declare module './core.js' {
  interface Tables {
    personas: Owned & { key: string; persona: string };
    /** When an assistant last asked for a study's briefings. */
    hosts: { study_id: string; workspace_id: string; seen_at: number };
    /** A guide's fixed texts in another language, as JSON pairs of original and translation. No answer is among them. */
    translations: { guide_id: string; language: string; workspace_id: string; texts: string };
    /** Finds the same long answer in another interview without reading the study's messages. */
    answer_digests: {
      message_id: string;
      workspace_id: string;
      study_id: string;
      interview_id: string;
      digest: string;
    };
  }
}
