import { exportOptions } from '../../../features/files/schemas.js';
import { parseInput } from '../../../platform/errors.js';
import { text } from '../cards/card.js';
import { researcherOf } from '../research/researcher.js';
import { type ChatCommand, studyOption } from './command.js';

export default {
  summary: 'Send you a study as a file',
  audience: 'researcher',
  options: [studyOption, { name: 'format', description: 'html (the default), md, csv, json, qdpx or qdc' }],
  async run(app, caller, { option }) {
    const { exportStudy } = await import('../../../features/files/export/export.js');
    const input = parseInput(exportOptions, { format: option('format').toLowerCase() || 'html' }, 'The export');
    const file = await exportStudy(app, await researcherOf(app, caller), option('study'), input);
    return { parts: [text("Here is the export. It holds participants' words, so keep it private.")], file };
  },
} satisfies ChatCommand;
