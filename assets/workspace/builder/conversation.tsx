import { useEffect, useRef, useState } from 'preact/hooks';
import type { DraftPreview, Question, Settings } from '../../../src/surfaces/dashboard/contract.js';
import { endsIn } from '../../../src/surfaces/pages/scale-ends.js';
import { plural } from '../parts.js';
import { answersTo, answerText, rangeOf } from './questions.js';

function Exchange({ question, all, current }: { question: Question; all: Question[]; current: boolean }) {
  const { text, type, ask_if, probes, depth = 2 } = question;
  const wished = probes.filter((probe) => probe.trim()).slice(0, depth);
  const deciding = all.findIndex(({ id }) => id === ask_if?.question) + 1;
  const range = rangeOf(question);
  const ends = range && endsIn(text, ...range);
  return (
    <li aria-current={current}>
      {ask_if && deciding > 0 && (
        <small>
          Only after {ask_if.is.map(answerText).join(' or ') || '…'} to question {deciding}
        </small>
      )}
      <p class="asks" dir="auto">
        {text || '…'}
      </p>
      {type === 'open' ? (
        <p class="answers">Their answer</p>
      ) : (
        <p class="offered">
          {ends?.low && <small dir="auto">{ends.low}</small>}
          {answersTo(question).map((answer) => (
            <span key={answer}>{answerText(answer)}</span>
          ))}
          {ends?.high && <small dir="auto">{ends.high}</small>}
        </p>
      )}
      {wished.map((probe) => (
        <p key={probe} class="asks maybe" dir="auto">
          {probe}
        </p>
      ))}
      {depth > wished.length && (
        <small>
          Up to {plural(depth - wished.length, wished.length > 0 ? 'more follow-up' : 'follow-up')} on what they say
        </small>
      )}
    </li>
  );
}

interface Props {
  settings: Settings;
  questions: Question[];
  preview?: DraftPreview;
  /** The id of the question that is being edited. */
  current?: string;
  /** The consent text fills the pane, so it shows whole only while privacy is being edited, or on request. */
  atPrivacy: boolean;
}

/** The interview as a participant will meet it, scrolled to the question that is being edited. */
export function Conversation({ settings: { welcome, closing }, questions, preview, current, atPrivacy }: Props) {
  const [unfolded, setUnfolded] = useState(false);
  const pane = useRef<HTMLOListElement>(null);
  useEffect(() => {
    const shown = pane.current?.querySelector<HTMLElement>('[aria-current=true]');
    pane.current?.scrollTo({ top: shown ? shown.offsetTop - 120 : 0, behavior: 'smooth' });
  }, [current, questions.findIndex(({ id }) => id === current), preview?.consent, atPrivacy]);
  const said = (text: unknown) =>
    typeof text === 'string' && (
      <li>
        <p class="asks" dir="auto">
          {text}
        </p>
      </li>
    );
  return (
    <section class="conversation" aria-label="Preview">
      <header>
        <h2>Preview</h2>
        <small>
          {plural(questions.length, 'question')}
          {preview && preview.check.minutes > 0 && ` · about ${plural(preview.check.minutes, 'minute')}`}
        </small>
      </header>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: It scrolls, and so the keyboard must reach it. */}
      <ol ref={pane} tabIndex={0} aria-label="The conversation">
        {preview?.consent && (
          <li>
            <p class="asks" dir="auto">
              <span class={unfolded || atPrivacy ? '' : 'folded'}>{preview.consent}</span>
            </p>
            {!atPrivacy && (
              <button type="button" class="add" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
                {unfolded ? 'Show less' : 'Read all that they agree to'}
              </button>
            )}
          </li>
        )}
        {said(welcome)}
        {questions.map((question) => (
          <Exchange key={question.id} question={question} all={questions} current={question.id === current} />
        ))}
        {said(closing)}
      </ol>
    </section>
  );
}
