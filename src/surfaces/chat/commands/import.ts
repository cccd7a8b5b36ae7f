import { importOptions } from '../../../features/files/schemas.js';
import { findStudy, studyFor } from '../../../features/studies/find.js';
import { EarshotError } from '../../../platform/errors.js';
import { mostFileBytes } from '../../../platform/formats/limits.js';
import { plural } from '../../../platform/text.js';
import { note, text } from '../cards/card.js';
import { creatorOf, researcherOf } from '../research/researcher.js';
import { type ChatCommand, type Option, studyOption } from './command.js';

const lists = ['text_column', 'interviewer', 'segment'] as const;
const singles = ['speaker_column', 'id_column', 'sheet', 'encoding', 'language', 'privacy'] as const;
const flagOf = (key: string): string => key.replace('_', '-');

export default {
  summary: 'Add uploaded transcripts to a study, which is created if it is missing',
  audience: 'researcher',
  options: [
    studyOption,
    { name: 'file', description: 'CSV, XLSX, VTT, SRT, Word, text or JSON', kind: 'file', required: true },
    ...[...lists, ...singles].map(
      (key): Option => ({ name: flagOf(key), description: importOptions.shape[key].description ?? key, kind: 'flag' }),
    ),
  ],
  async run(app, caller, { option, files }) {
    const slug = option('study');
    if (files.length === 0) {
      throw new EarshotError(
        'invalid_input',
        `A slash command cannot carry a file here. Send me the file in a direct message, with the text: import ${slug}`,
      );
    }
    let actor = await researcherOf(app, caller);
    if (await findStudy(app, actor.workspaceId, slug).catch(() => undefined))
      await studyFor(app, actor, slug, 'interviews:write');
    else actor = await creatorOf(app, caller);
    const options = Object.fromEntries([
      ...lists.map((key) => [key, option(flagOf(key)) ? option(flagOf(key)).split('|') : undefined]),
      ...singles.map((key) => [key, option(flagOf(key)) || undefined]),
    ]);
    const read = [];
    for (const file of files)
      read.push({ name: file.name, bytes: await caller.platform.download(file, mostFileBytes) });
    const { importFiles } = await import('../../../features/files/import.js');
    const { study, interviews, messages, duplicates, notes } = await importFiles(app, actor, slug, read, options);
    const known =
      duplicates > 0 ? ` ${plural(duplicates, 'interview was', 'interviews were')} there already, or erased.` : '';
    return {
      parts: [
        text(`Added ${plural(interviews, 'interview')} with ${plural(messages, 'message')} to "${study}".${known}`),
        ...notes.slice(0, 10).map(note),
        text(`Next: /earshot summary ${study}`),
      ],
    };
  },
} satisfies ChatCommand;
