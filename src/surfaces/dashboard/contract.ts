// What the pages and the browser's code in assets/workspace agree on. It imports nothing, so that both can be checked
// against it, and calls.ts checks it against the operations.

export type QuestionType = 'open' | 'yes_no' | 'scale' | 'nps' | 'single' | 'multiple' | 'ranking';
export type Privacy = 'named' | 'confidential' | 'anonymous';
export type Choice = boolean | number | string;
export type Settings = Record<string, unknown>;

export const typeNames: Record<QuestionType, string> = {
  open: 'Open answer',
  scale: 'Rating',
  single: 'Choose one',
  multiple: 'Choose several',
  yes_no: 'Yes or no',
  nps: 'Recommend, 0 to 10',
  ranking: 'Ranking',
};

/** People name themselves and others in their answers, so choosing anonymity in the dashboard turns masking on. */
export const withPrivacy = (privacy: Privacy): Settings => ({
  privacy,
  ...(privacy === 'anonymous' && { mask_names: true }),
});

export type Question = {
  id: string;
  text: string;
  type: QuestionType;
  probes: string[];
  topic?: string;
  required?: boolean;
  depth?: number;
  clarify?: string;
  options?: string[];
  min?: number;
  max?: number;
  screen_out?: Choice[];
  ask_if?: { question: string; is: Choice[] };
};

export interface Draft {
  settings: Settings;
  questions: Question[];
  left_out?: { text: string; reason: string }[];
}

export interface DraftPreview {
  problems: { question: number | null; field: string; message: string }[];
  guide: string | null;
  check: { minutes: number; issues: { question_id: string; text: string; advice: string }[]; notes: string[] };
  consent: string;
  privacy: { mode: Privacy; meaning: string; told: string; still_known: string }[];
}

export interface Quote {
  interview_id: string;
  message_id: string;
  start: number;
  end: number;
  quote: string;
  participant: string;
  question: string | null;
}

/** A transcript, scrolled to a passage that a search or an answer found. */
export const foundPath = ({ interview_id, message_id, start, end }: Quote): string =>
  `/app/interviews/${interview_id}?found=${message_id}:${start}:${end}#found`;

export interface Answer {
  answer: string;
  unanswered: string | null;
  quotes: Quote[];
  of: number;
  respondent: 'person' | 'agent';
  statements: { text: string; people: number; opposed: number; quotes: Quote[]; opposing_quotes: Quote[] }[];
  produced_by: string;
  saved: boolean;
  notes: string[];
}

export type ColumnRole =
  | 'open'
  | 'closed'
  | 'multiple'
  | 'ranking'
  | 'question'
  | 'speaker'
  | 'id'
  | 'order'
  | 'name'
  | 'segment'
  | 'left_out';
export type SpeakerRole = 'interviewer' | 'participant' | 'left_out';

/** How the researcher wants a file read. A doubt's choices bring more options than these. */
export type Corrections = {
  columns?: Record<string, ColumnRole>;
  speakers?: Record<string, SpeakerRole>;
  separate_speakers?: boolean;
  encoding?: string;
  sheet?: string;
};

type Part = { reason: string; sample: string[]; words: number };

export interface Plan {
  file: string;
  interviews: number;
  messages: number;
  /** Interviews with several participants. */
  groups: number;
  columns: (Part & { number: number; name: string; role: ColumnRole })[];
  speakers: (Part & { name: string; role: SpeakerRole; turns: number })[];
  beginning: { role: 'interviewer' | 'participant'; text: string }[];
  left_out: Part[];

  doubts: { question: string; choices: { label: string; options: Corrections }[] }[];
  notes: string[];
}

/** `files` holds each file's corrections. The files themselves are sent beside it. */
type Uploading = { files: { options: Corrections }[]; language?: string };
type Study = { study: string };
type Saving = { guide?: string; settings: Settings };

/** The operations that a script may call, each with its input and what it reads of the result. */
export interface Calls {
  readGuide: [{ guide?: string }, Draft];
  draftGuide: [{ goal: string; audience?: string }, { guide: string }];
  previewDraft: [{ settings: Settings; questions: Question[]; exists: boolean }, DraftPreview];
  createStudy: [Saving & { guide: string; draft: boolean }, { slug: string }];
  updateStudy: [Saving & Study & { status?: 'open' }, { slug: string }];
  tryStudy: [Study, { url: string }];
  previewImport: [Uploading, { plans: Plan[] }];
  importTranscripts: [
    Uploading & Study & { title?: string; goal?: string; privacy?: Privacy },
    { study: string; interviews: number; participant_messages: number; duplicates: number },
  ];
  startAnalysis: [Study, object];
  askStudy: [Study & { question: string; save?: boolean }, Answer];
  codePassage: [
    Study & { message_id: string; quote: string; start: number; category: string | null },
    { unit_id: string },
  ];
  addNote: [Study & { text: string; on: string }, object];
}

/** The interactive parts of pages, each with what it is given. */
export interface Islands {
  builder: {
    /** Absent for a new study. */
    saved?: Draft & { slug: string; status: 'draft' | 'open' | 'closed' };
    templates: { name: string; goal: string; questions: number; minutes: number; guide: string }[];
    canDraft: boolean;
  };
  upload: {
    studies: { slug: string; title: string }[];
    /** The study that the upload began from. */
    into?: string;
    /** That study's language, in which a recording is transcribed. */
    language?: string;
    privacy: DraftPreview['privacy'];
    mostBytes: number;
  };
  answer: Study & { question: string; atOnce: boolean; maySave: boolean };
  coder: Study & { categories: { id: string; name: string; colour: string }[] };
  checker: { subject: string; quotes: { id: string; quote: string; question: string | null; participant: string }[] };
}
