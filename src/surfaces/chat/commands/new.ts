import { createStudy } from '../../../features/studies/studies.js';
import { mostDocumentBytes } from '../../../platform/formats/limits.js';
import { createdCard } from '../cards/study-cards.js';
import { studyForm } from '../research/new-study.js';
import { creatorOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Create a study, in a form or from an uploaded guide',
  audience: 'researcher',
  opensForm: true,
  options: [
    { ...studyOption, required: false },
    { name: 'file', description: 'A guide as Markdown, text, YAML or Word, in place of the form', kind: 'file' },
  ],
  async run(app, caller, { option, files: [file] }) {
    const actor = await creatorOf(app, caller);
    if (!file) return caller.showForm?.(studyForm(option('study'))).then(() => undefined);
    const { readGuideFile } = await import('../../../features/studies/guide/file.js');
    const guide = readGuideFile(await caller.platform.download(file, mostDocumentBytes), file.name);
    return createdCard(await createStudy(app, actor, { guide, slug: option('study') || undefined }));
  },
} satisfies ChatCommand;
