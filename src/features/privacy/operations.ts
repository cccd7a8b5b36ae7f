import { ofInterview, operation, shortIds } from '../../platform/operation/operation.js';
import { plural } from '../../platform/text.js';
import { erase, erased, eraseInput } from './erase-request.js';
import { eraseInterview } from './erasure.js';

export const participant = operation({
  summary: "Erases a participant's words from transcripts, analyses and the search index. It cannot be undone.",
  scopes: ['interviews:write'],
  effect: 'destructive',
  input: eraseInput,
  output: erased,
  run: ({ app, actor }, { who }) => erase(app, actor, who),
  route: { at: 'POST /erasures' },
  tool: { name: 'erase_participant', toolset: 'analysis' },
  command: {
    usage: 'erase <who>',
    text: ({ interviews }) =>
      `Erased ${plural(interviews, 'interview')}. Exports and backups made earlier are not changed.`,
  },
});

export const interview = operation({
  summary: "Erases an interview, and its participant's other rounds.",
  scopes: ['interviews:write'],
  effect: 'destructive',
  input: ofInterview,
  output: erased,
  run: ({ app, actor }, { interview_id }) => eraseInterview(app, actor, interview_id),
  route: { at: 'DELETE /interviews/:interview', names: shortIds },
});
