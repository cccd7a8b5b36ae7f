import { answerRoles } from '../plan.js';
import { isNone, labelsFor, namesGiven, roleIn } from '../speakers.js';
import type { Source } from '../transcript.js';
import { asClosed } from './choices.js';
import { cellAt, type Field, headed, isProse, isQuestion, type Layout, namesOf, valuesOf } from './columns.js';
import { personalIn } from './personal.js';
import { findQuestions, type Roles, stemsOf, whyNoAnswer } from './roles.js';
import { answerRows, messageRows, segmentRows, transcriptCells } from './rows.js';
import { surveyRows } from './survey.js';

function chooseAmong(roles: Roles, candidates: Field[], role: 'open' | 'speaker', refusal: string): undefined {
  const choices = candidates
    .slice(0, 20)
    .map((column) => ({ label: namesOf([column]), options: roles.correction(column, role) }));
  const all = {
    label: 'All of these',
    options: { text_column: candidates.map((column) => `${roles.columns.indexOf(column) + 1}`) },
  };
  const question = role === 'open' ? 'Which column holds the answers?' : 'Which column says who speaks?';
  roles.doubts.push({
    question,
    choices: role === 'open' && choices.length > 1 && refusal.includes('several') ? [...choices, all] : choices,
    refusal,
  });
  return undefined;
}

/** The one column of words in a table that is not a survey. */
function findText(roles: Roles): Field | undefined {
  const stems = stemsOf(roles.columns);
  const used = roles.free.filter(({ cells }) => cells.some(Boolean));
  const unasked = used.filter((column) => headed([column], 'question').length === 0 && !whyNoAnswer(column, stems));
  const hasSpaces = (column: Field): boolean => valuesOf(column).some((cell) => /\s/.test(cell));
  const isAnswer = (column: Field): boolean => headed([column], 'answer').length > 0;
  const ways = [
    () => headed(used, 'text'),
    () => unasked.filter((column) => (isAnswer(column) ? hasSpaces(column) : isProse(column) && !personalIn(column))),
    () => used.filter(isAnswer),
    () =>
      roles.columns.length === 1
        ? unasked.filter((column) => !column.key.endsWith('id') && !personalIn(column)?.holds.includes('heading'))
        : [],
  ];
  for (const way of ways) {
    const found = way();
    const [only] = found;
    // Under a heading that says nothing, lists of choices look like sentences.
    if (only && found.length === 1 && way === ways[1] && !isAnswer(only) && asClosed(only))
      roles.doubt(only, "may hold fixed choices or people's own words", [
        ['Fixed choices', 'closed'],
        ["People's own words", 'open'],
      ]);
    if (found.length === 1) return only;
    if (found.length > 1)
      return chooseAmong(
        roles,
        found,
        'open',
        `has several columns that could hold the answers: ${namesOf(found)}. Choose with --text-column NAME, once for each that you want.`,
      );
  }
  return chooseAmong(
    roles,
    used,
    'open',
    `has no column that clearly holds answers. Choose one of ${namesOf(roles.columns)} with --text-column NAME.`,
  );
}

/** The columns that could say who speaks, if each row is a message. A "role" may as well be a job title. */
function speakerColumns(roles: Roles, text: Field, { options }: Source): Field[] {
  if (roles.with('speaker').length > 0 || isNone(options.speaker_column)) return roles.with('speaker');
  const short = [...roles.free, ...roles.with('segment', 'id')].filter(
    ({ cells }) => cells.some(Boolean) && cells.every((cell) => cell.length <= 80),
  );
  const naming = short.filter((column) =>
    namesGiven(options).some((name) => labelsFor(name, valuesOf(column)).length > 0 && valuesOf(column).length > 1),
  );
  const sided = short.filter((column) => {
    const mayBe = headed([column], 'maybeSpeaker').length > 0;
    const sides = valuesOf(column).map((value) => (value.length > 1 || mayBe ? roleIn(value) : undefined));
    return (
      sides.includes('interviewer') && sides.includes('participant') && sides.filter(Boolean).length > sides.length / 2
    );
  });
  const asking = headed(short, 'maybeSpeaker').filter((column) => {
    const askers = column.cells.filter((_cell, row) => /[?？؟]$/.test(text.cells[row] ?? ''));
    return askers.length >= column.cells.length / 6 && valuesOf(column).length < column.cells.length;
  });
  const candidates = [naming, sided, headed(short, 'speaker'), asking].find((found) => found.length > 0) ?? [];
  const preferred = headed(candidates, 'speaker');
  return preferred.length > 0 ? preferred : candidates;
}

/** Finds the layout and gives its columns their roles. With none, `roles` holds the doubt. */
export function findLayout(roles: Roles, source: Source): Layout | undefined {
  const { options, ledger } = source;
  const isChosen = Boolean(options.text_column?.length);
  const corrected = roles.with(...answerRoles);
  if (!isChosen) findQuestions(roles);
  const isSurvey = roles.with(...answerRoles).length > corrected.length;
  // A correction adds to the columns that were found, where --text-column names all that are wanted.
  const [usual, another] = headed(roles.free, 'text').filter(({ cells }) => cells.some(Boolean));
  if (!isChosen && !isSurvey && usual && !another) roles.set(usual, 'open', 'its heading says so');
  const found = roles.with(...answerRoles);
  const questions = isChosen ? found : roles.columns.filter((column) => found.includes(column));
  if (questions.length > 1) return surveyRows(questions, roles, ledger);
  const text = questions[0] ?? (roles.doubts.length > 0 ? undefined : findText(roles));
  if (!text) return undefined;
  roles.set(text, 'open', isProse(text) ? 'the one column of sentences' : 'its heading says so');
  const [speaker, ...rivals] = speakerColumns(roles, text, source);
  if (speaker && rivals.length > 0)
    return chooseAmong(
      roles,
      [speaker, ...rivals],
      'speaker',
      `has several columns that could hold the speaker: ${namesOf([speaker, ...rivals])}. Choose with --speaker-column NAME.`,
    );
  if (speaker) {
    roles.set(speaker, 'speaker', 'a few labels that take turns');
    return messageRows(text, speaker, source);
  }
  const inCells = transcriptCells(text, source);
  if (inCells) return inCells;
  if (isSurvey || roles.verdicts.get(text)?.closed || (questions.length === 1 && isQuestion(text)))
    return surveyRows([text], roles, ledger);
  if (roles.columns.map(({ key }) => key).join() === 'start,end,text' && /^[\d.]+$/.test(cellAt(roles.columns[0], 0)))
    return segmentRows(text, source);
  const [asked] = [...roles.with('question'), ...headed(roles.free, 'question')];
  if (asked) roles.set(asked, 'question', 'its heading says so');
  return answerRows(text, asked, ledger);
}
