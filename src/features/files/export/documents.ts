import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { html, raw } from 'hono/html';
import { packageRoot, version } from '../../../platform/package.js';
import { plural } from '../../../platform/text.js';
import { reportBody } from '../../analysis/rendering/html.js';
import { blockquote, plain, reportMarkdown } from '../../analysis/rendering/markdown.js';
import { highlighted } from '../../analysis/rendering/quotes.js';
import { contextsOf, type Html } from '../../analysis/rendering/view.js';
import { producerLine, scopeLine } from '../../analysis/rendering/wording.js';
import type { Unit } from '../../analysis/results/schemas.js';
import { speakerOf } from '../../interviews/transcripts/transcripts.js';
import { type Corpus, type FullTranscript, labelOf, unitsByMessage } from './corpus.js';

export interface DocumentOptions {
  /** Appends the transcripts. Without an analysis they are all that there is. */
  transcripts?: boolean;
  redact?: boolean;
}

const redacted = 'E-mail addresses, phone numbers and known names are redacted.';

function notAnalysed({ study, transcripts }: Corpus): string {
  return `${plural(transcripts.length, 'interview')}, not analysed yet. For findings, run earshot analyze ${study.slug}`;
}

export function toMarkdown(corpus: Corpus, options: DocumentOptions): string {
  const { study, report } = corpus;
  const transcripts = (options.transcripts || !report ? corpus.transcripts : []).flatMap((transcript) => [
    `### ${plain(speakerOf(transcript))}`,
    ...transcript.messages.map(
      (message) => `**${plain(labelOf(transcript, message))}**\n\n${blockquote(message.text)}`,
    ),
  ]);
  const blocks = [
    report ? reportMarkdown(report).trimEnd() : `# ${plain(study.title)}\n\n${notAnalysed(corpus)}.`,
    ...(transcripts.length > 0 ? ['## Transcripts', ...transcripts] : []),
    ...(options.redact ? [redacted] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function transcriptSection(transcripts: FullTranscript[], units: Map<string, Unit[]>): Html {
  const entries = transcripts.map((transcript) => {
    const lines = transcript.messages.map(
      (message) =>
        html`<dt>${labelOf(transcript, message)}</dt><dd class="${message.role}" dir="auto">${highlighted(message.text, units.get(message.id) ?? [])}</dd>`,
    );
    return html`<article class="category transcript" id="${transcript.id}"><h3>${speakerOf(transcript)}</h3><dl class="terms">${lines}</dl></article>`;
  });
  return html`<section class="report" id="transcripts"><h2>Transcripts</h2>${entries}</section>`;
}

/** One page that needs no other file and runs no script. */
export async function toHtml(corpus: Corpus, options: DocumentOptions): Promise<string> {
  const { study, report, transcripts } = corpus;
  const withTranscripts = transcripts.length > 0 && (options.transcripts || !report);
  const links = withTranscripts ? { unit: ({ id }: Unit) => `#${id}`, interview: (id: string) => `#${id}` } : {};
  const css = ['page', 'report', 'charts']
    .map((name) => readFileSync(join(packageRoot, 'assets/report', `${name}.css`), 'utf8').replace(/\s+/g, ' '))
    .join('');
  const policy = `default-src 'none'; style-src 'sha256-${createHash('sha256').update(css).digest('base64')}'`;
  const privacy =
    study.privacy === 'named' && !options.redact ? 'Participants are named.' : 'Participants appear under pseudonyms.';
  const page = await html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${study.title}: research report</title>
<style>${raw(css)}</style>
</head>
<body>
<header><p class="eyebrow">Research report</p><h1 dir="auto">${study.title}</h1><p>${report ? scopeLine(report) : notAnalysed(corpus)}.</p></header>
<main>
${report && reportBody(report, { links, contexts: contextsOf(transcripts) })}
${withTranscripts ? transcriptSection(transcripts, unitsByMessage(report)) : ''}
</main>
<footer>Made with Earshot ${version}. ${report && producerLine(report)} ${privacy} ${options.redact ? redacted : ''}</footer>
</body>
</html>
`;
  return page.toString();
}
