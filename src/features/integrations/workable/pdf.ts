import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import { create } from 'fontkit';
import PDFDocument from 'pdfkit';
import type { App } from '../../../platform/app/app.js';
import { EarshotError } from '../../../platform/errors.js';
import integrationSettings from '../../../platform/settings/groups/integrations.js';
import type { Results } from './results.js';

const [ink, muted, accent] = ['#1d2430', '#596273', '#0b6b6b'];
const margin = 64;
/** PDFKit lays words out from left to right, which would reverse these sentences. */
const rightToLeft = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const gap = '[…]';

function loadFont(app: App): { bytes: Buffer; has(character: string): boolean } {
  const file =
    integrationSettings(app.env).EARSHOT_PDF_FONT ??
    createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
  try {
    const bytes = readFileSync(file);
    const font = create(bytes);
    if (!('hasGlyphForCodePoint' in font)) throw new Error('a collection of fonts');
    return { bytes, has: (character) => font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0) };
  } catch (cause) {
    throw new EarshotError(
      'misconfigured',
      'The PDF font cannot be read. Set EARSHOT_PDF_FONT to one TTF or OTF file.',
      {
        cause,
      },
    );
  }
}

/** Text that the font cannot show is marked as left out, and the report says so. */
export async function reportPdf(app: App, results: Results): Promise<Buffer> {
  const font = loadFont(app);
  let incomplete = false;
  const showable = (text: string): string => {
    const marked = Array.from(
      text
        .replace(/\r\n?/g, '\n')
        .replace(/[^\S\n]/g, ' ')
        .replace(/\p{Cf}|\ufe0f/gu, ''),
    )
      .map((each) => (each === '\n' || (font.has(each) && !rightToLeft.test(each)) ? each : '\0'))
      .join('');
    incomplete ||= marked.includes('\0');
    // PDFKit takes minutes to wrap one enormous word.
    return marked.replace(/\0(?: *\0)*/g, gap).replace(/\S+/g, (word) => word.match(/.{1,200}/gu)?.join('\n') ?? '');
  };
  const pdf = new PDFDocument({ size: 'A4', margin, info: { Title: results.title, Creator: 'Earshot' } });
  pdf.font(font.bytes);
  const write = (text: string, size: number, colour: string, space = 0.5): void => {
    pdf.fontSize(size).fillColor(colour).text(showable(text), { lineGap: 3 });
    pdf.moveDown(space);
  };
  const section = (heading: string, lines: string[]): void => {
    if (lines.length === 0) return;
    // A heading is not left alone at the foot of a page.
    if (pdf.y > pdf.page.height - 2.5 * margin) pdf.addPage();
    pdf.moveDown(0.8);
    write(heading, 13, accent, 0.3);
    for (const line of lines) write(line, 10.5, ink);
  };
  const pairs = (values: Record<string, string>): string[] =>
    Object.entries(values).map(([name, value]) => `${name}: ${value}`);

  write(results.title, 20, ink, 0.4);
  for (const fact of pairs({ ...results.facts, Duration: results.duration })) write(fact, 10, muted, 0);
  section('Summary', [results.summary]);
  section('Answers', pairs(results.fields));
  section(
    'In their own words',
    Object.entries(results.quotes).map(([asked, quote]) => `${asked}\n“${quote}”`),
  );
  pdf.moveDown(1.5);
  if (incomplete) {
    write(`${gap} marks text that this PDF cannot show. The results in Workable and Earshot have all of it.`, 10, ink);
  }
  write(
    'An AI held this interview. Earshot reports what was said, and gives no grade or verdict on a person.',
    9,
    muted,
  );
  pdf.end();
  return buffer(pdf);
}
