import { type Paragraph, readDocx } from '../../../platform/formats/docx.js';
import { mostDocumentBytes, needSize } from '../../../platform/formats/limits.js';
import { decodeText } from '../../../platform/formats/text.js';
import { isZip } from '../../../platform/formats/zip.js';

function toMarkdown(paragraphs: Paragraph[]): string {
  const underTitle = paragraphs.some(({ heading }) => heading === 0) ? 1 : 0;
  const blocks = paragraphs.map(({ text, heading, item, bold, italic }, at) => {
    const oneLine = text.replace(/\s+/g, ' ').trim();
    if (heading !== undefined) return `\n${'#'.repeat(Math.min(6, heading + underTitle))} ${oneLine}`;
    if (item !== undefined)
      return `${paragraphs[at - 1]?.item === undefined ? '\n' : ''}${'  '.repeat(item)}- ${oneLine}`;
    // Bold lines stand for headings, and italic ones for stage directions.
    const mark = text.includes('\n') ? '' : bold ? '**' : italic ? '*' : '';
    return `\n${mark ? mark + oneLine + mark : text.replace(/(?<=\S)\t+/g, ' ').trimEnd()}`;
  });
  return `${blocks.join('\n').trim()}\n`;
}

/** A guide's text for `createStudy`: a text file in any encoding, or a Word file as Markdown. */
export function readGuideFile(bytes: Uint8Array, name: string): string {
  needSize(name, bytes.length, mostDocumentBytes);
  return isZip(bytes) ? toMarkdown(readDocx(bytes, name)) : decodeText(bytes, name);
}
