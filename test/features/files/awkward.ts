import type { ImportedTranscript } from '../../../src/features/files/transcripts/transcript.js';

export const markup = '<script>alert(1)</script> ![x](javascript:alert(1)) & "q"';

/** Fictional answers with all that troubles an export: emoji, CRLF, control characters, markup, formulas, contacts. */
export const awkwardTranscripts: ImportedTranscript[] = [
  '😀😀 My laptop arrived a week late and that was awful.\r\n\r\nMy mentor 👩‍🔬 was kind and\r\nexplained everything to me.',
  `I could not work since my laptop was broken ${markup}. A mentor would have helped me a lot.`,
  '=HYPERLINK("x") is what my laptop showed \x0B when it crashed. 漢字 and שלום were missing from the laptop keyboard.',
  'I am Jo Weber, write to jo@example.com or call +1 415 555 0132 about my late laptop. My mentor Ada Quill was wonderful.',
  'As an assistant I need no laptop to do any of my work.',
].map((text, at) => ({
  name: at === 3 ? 'Jo Weber' : undefined,
  respondent: at === 4 ? 'agent' : 'person',
  metadata: { team: '@sales' },
  messages: [
    { role: 'interviewer', text: 'Thanks 🙂\r\nWhat slowed you down?' },
    { role: 'participant', text },
  ],
}));
