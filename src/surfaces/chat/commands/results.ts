// The commands for reading and adding to what people said.

import { exportOptions, importOptions } from '../../../features/files/schemas.js';
import { findStudy, studyFor } from '../../../features/studies/find.js';
import { needGroup } from '../../../features/studies/minimum-group.js';
import { EarshotError, parseInput } from '../../../platform/errors.js';
import { mostFileBytes } from '../../../platform/formats/limits.js';
import { plural, shorten } from '../../../platform/text.js';
import { action, note, plain, quote, text, title } from '../cards/card.js';
import { answerCard, mostQuoteChars, summaryCard } from '../cards/study-cards.js';
import { creatorOf, researcherOf } from '../research/researcher.js';
import { type ChatCommand, type Option, studyOption } from './command.js';

export const summary: ChatCommand = {
  summary: 'Show the findings with their quotes, to you alone',
  audience: 'researcher',
  options: [studyOption],
  async run(app, caller, { option }) {
    const actor = await researcherOf(app, caller);
    const study = await studyFor(app, actor, option('study'), 'analysis:read');
    await needGroup(app.db, study);
    const { latestReport } = await import('../../../features/analysis/report/report.js');
    let report = await latestReport(app, study);
    if (!report || report.totals.new_answers > 0) {
      await caller.respond(plain('Analysing the answers. The findings follow here.'));
      report = await (await import('../../../features/analysis/runs/analyses.js')).analyzeStudy(app, actor, study.id);
    }
    const share = { label: 'Share to channel', action: action('share', study.id, report.id) };
    return { ...summaryCard(report, { shared: false }), buttons: caller.direct ? [] : [[share]] };
  },
};

export const recall: ChatCommand = {
  summary: 'Find what people said about something',
  audience: 'researcher',
  options: [studyOption, { name: 'query', description: 'What to look for', required: true, kind: 'rest' }],
  async run(app, caller, { option }) {
    const { recall } = await import('../../../features/analysis/recall/recall.js');
    const query = option('query');
    const { results } = await recall(app, await researcherOf(app, caller), { study: option('study'), query, limit: 8 });
    if (results.length === 0) return plain('Nobody said anything like that. Try other words.');
    const quotes = results.map((each) => {
      const speaker = each.respondent === 'agent' ? `${each.participant}, an AI agent` : each.participant;
      return quote(`“${shorten(each.quote, mostQuoteChars)}” – ${speaker}`);
    });
    return { parts: [title(`On "${shorten(query, 100)}"`), ...quotes] };
  },
};

export const ask: ChatCommand = {
  summary: 'Answer your question from what people said, with quotes and counts',
  audience: 'researcher',
  options: [
    studyOption,
    { name: 'question', description: 'What you want to know', required: true, kind: 'rest' },
    { name: 'by', description: 'Compare by round, or by a segment', kind: 'flag' },
  ],
  async run(app, caller, { option }) {
    const { askStudy } = await import('../../../features/analysis/ask/ask.js');
    const input = { question: option('question'), by: option('by') || undefined };
    return answerCard(await askStudy(app, await researcherOf(app, caller), option('study'), input));
  },
};

const lists = ['text_column', 'interviewer', 'segment'] as const;
const singles = ['speaker_column', 'id_column', 'sheet', 'encoding', 'language', 'privacy', 'goal'] as const;
const flagOf = (key: string): string => key.replace('_', '-');

export const importFiles: ChatCommand = {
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
};

export const exportFile: ChatCommand = {
  summary: 'Send you a study as a file',
  audience: 'researcher',
  options: [studyOption, { name: 'format', description: 'html (the default), md, csv, json, qdpx or qdc' }],
  async run(app, caller, { option }) {
    const { exportStudy } = await import('../../../features/files/export/export.js');
    const input = parseInput(exportOptions, { format: option('format').toLowerCase() || 'html' }, 'The export');
    const file = await exportStudy(app, await researcherOf(app, caller), option('study'), input);
    return { parts: [text("Here is the export. It holds participants' words, so keep it private.")], file };
  },
};
