import { countLine, evidenceLine, overviewOf } from '../../../features/analysis/rendering/wording.js';
import type { AnswerView } from '../../../features/analysis/results/answer-schemas.js';
import type { Report } from '../../../features/analysis/results/schemas.js';
import { describeCounts } from '../../../features/coding/counting.js';
import type { Study } from '../../../features/studies/find.js';
import type { SavedStudy } from '../../../features/studies/studies.js';
import type { StudySummary } from '../../../features/studies/view.js';
import { textsFor } from '../../../platform/language/texts/index.js';
import { plural, shorten } from '../../../platform/text.js';
import { action, type Button, type Card, note, type Part, quote, text, title } from './card.js';

const mostFindings = 8;
export const mostQuoteChars = 350;

/** A study's call for participants: in a channel, or with `personal` in a direct message. */
export function invitationCard({ id, slug, spec }: Study, personal: boolean): Card {
  const { chat } = textsFor(spec.language);
  const optOut: Button[] = personal ? [{ label: chat.optOut, action: action('command', 'optout') }] : [];
  return {
    parts: [title(spec.title), text(`${chat.invitation} ${chat.privacy[spec.privacy]}`), note(chat.howToStart(slug))],
    buttons: [[{ label: chat.takePart, action: action('join', id), tone: 'primary' }, ...optOut]],
  };
}

export function createdCard({ slug, title: name, questions, privacy, left_out }: SavedStudy): Card {
  const listed = questions.slice(0, 20).map((question, index) => `${index + 1}. ${shorten(question.text, 150)}`);
  const examples = left_out.slice(0, 3).map((line) => `"${shorten(line.text, 60)}" (${line.reason})`);
  return {
    parts: [
      title(`${name} (${slug})`),
      text(`The study is open and ${privacy}, with ${plural(questions.length, 'question')}:`),
      text([...listed, ...(questions.length > 20 ? ['…'] : [])].join('\n')),
      ...(left_out.length > 0
        ? [note(`Not asked: ${plural(left_out.length, 'line')}, such as ${examples.join(', ')}.`)]
        : []),
      text(`Next: /earshot invite ${slug} @someone, or /earshot announce ${slug}`),
    ],
  };
}

export function studyLine({ title: name, slug, status, privacy, round }: StudySummary): Part {
  return text(`${name} (${slug}) · ${status} · ${privacy}${round > 1 ? ` · round ${round}` : ''}`);
}

/** The findings with their strength, counts and best quotes. A shared one names no speaker, not even by pseudonym. */
export function summaryCard(report: Report, { shared }: { shared: boolean }): Card {
  const { study, totals, findings } = report;
  const units = new Map(report.units.map((unit) => [unit.id, unit]));
  const quoted = (ids: string[], most: number): Part[] =>
    ids.slice(0, most).flatMap((id) => {
      const unit = units.get(id);
      return unit ? quote(`“${shorten(unit.quote, mostQuoteChars)}”${shared ? '' : ` – ${unit.participant}`}`) : [];
    });
  const voices = ({ people, agents }: { people: number; agents: number }): string =>
    [people > 0 && plural(people, 'person', 'people'), agents > 0 && plural(agents, 'AI agent')]
      .filter(Boolean)
      .join(' and ');
  const parts = findings
    .slice(0, mostFindings)
    .flatMap((finding) => [
      title(finding.title),
      text(`${finding.type} · ${finding.strength} evidence · ${evidenceLine(finding)}`),
      ...(finding.sides.length > 0
        ? finding.sides.flatMap((side) => [text(`${side.label} (${side.count})`), ...quoted(side.unit_ids, 1)])
        : quoted(finding.unit_ids, 2)),
    ]);
  // Open questions are told by the findings, unless there are none yet.
  const questions = report.questions
    .filter(({ distribution }) => distribution || findings.length === 0)
    .slice(0, mostFindings)
    .flatMap((each) => [
      title(shorten(each.text, 200)),
      text(each.summary),
      ...quoted(each.unit_ids, each.distribution ? 0 : 3),
    ]);
  const more = findings.length - mostFindings;
  return {
    parts: [
      title(`Findings: ${study.title}`),
      note(`${voices(totals)} · ${plural(totals.answers, 'answer')} · coded by ${report.coder}`),
      ...overviewOf(report).map(({ text: sentence, cited }) =>
        text([sentence, ...cited.map((each) => `– ${each.title} (${countLine(each)})`)].join('\n')),
      ),
      ...report.unknowns.map((line) => note(`Still unknown: ${line}`)),
      ...(parts.length > 0 ? parts : [text('No finding has enough evidence yet.')]),
      ...(more > 0 && !shared ? [text(`${plural(more, 'more finding')}: /earshot export ${study.slug}`)] : []),
      ...questions,
      ...report.notes.map(note),
    ],
  };
}

export function answerCard({ question, answer, statements, quotes, of, respondent, notes }: AnswerView): Card {
  const quoted = (some: AnswerView['quotes']): Part[] =>
    some.map((each) =>
      quote(
        `“${shorten(each.quote, mostQuoteChars)}” – ${each.participant}${respondent === 'agent' ? ', an AI agent' : ''}`,
      ),
    );
  const parts = statements.flatMap(({ text: statement, people, opposed, groups, quotes: own }) => [
    text(statement),
    note(
      [
        `${people} of ${describeCounts(of, respondent)}`,
        ...(opposed > 0 ? [`${opposed} said otherwise`] : []),
        ...groups.map((group) => `${group.name}: ${group.people} of ${group.of}`),
      ].join(' · '),
    ),
    ...quoted(own.slice(0, 2)),
  ]);
  return {
    parts: [
      title(shorten(question, 140)),
      ...(parts.length > 0 ? parts : [text(answer), ...quoted(quotes)]),
      ...notes.map(note),
    ],
  };
}
