import { useLayoutEffect, useRef } from 'preact/hooks';
import type { DraftPreview, Question, QuestionType } from '../../../src/surfaces/dashboard/contract.js';
import { typeNames } from '../../../src/surfaces/dashboard/contract.js';
import { splitEnds, withEnds } from '../../../src/surfaces/pages/scale-ends.js';
import { SelectField, TextField, Tick } from '../parts.js';
import { Answers, Condition, canDecide, Lines } from './card-fields.js';
import { hasOptions, rangeOf } from './questions.js';

const numbers = (low: number, high: number): [string, string][] =>
  Array.from({ length: high - low + 1 }, (_, at) => [`${low + at}`, `${low + at}`]);

interface Props {
  question: Question;
  /** The questions before this one. */
  earlier: Question[];
  last: boolean;
  isNew: boolean;
  open: boolean;
  problems: DraftPreview['problems'];
  advice: string[];
  onOpen(): void;
  onChange(change: Partial<Question>): void;
  onMove(by: number): void;
  onDrag(held: boolean): void;
  onDropOn(): void;
  onCopy(): void;
  onRemove(): void;
}

function Details(props: Props) {
  const { question, problems, advice, onChange } = props;
  const { type, text, min = 1, max = 5, depth = 2 } = question;
  const range = rangeOf(question);
  const written = range ? splitEnds(text, ...range) : { question: text, low: '', high: '' };
  /** The labels are kept in the question's text, with the numbers that its ends have after the change. */
  function rewrite(words: Partial<typeof written>, change: Partial<Question> = {}): void {
    const { question: asked, ...ends } = { ...written, ...words };
    const after = rangeOf({ ...question, ...change });
    onChange({ ...change, text: after ? withEnds(asked, ...after, ends) : asked });
  }
  const problem = (name: string): string | undefined => problems.find(({ field }) => field === name)?.message;
  return (
    <div class="inside">
      <TextField
        label="Question"
        rows={2}
        value={written.question}
        problem={problem('text')}
        placeholder="What would you like to ask?"
        onInput={(question) => rewrite({ question })}
      />
      {advice.map((each) => (
        <p key={each} class="advice">
          {each}
        </p>
      ))}
      <div class="fields tight">
        <SelectField
          label="Kind of answer"
          value={type}
          options={Object.entries(typeNames) as [QuestionType, string][]}
          onChange={(type) => rewrite({}, { type })}
        />
        {type === 'scale' && (
          <div class="fields pair">
            <SelectField
              label="From"
              value={`${min}`}
              options={numbers(0, 9)}
              onChange={(value) => rewrite({}, { min: Number(value) })}
            />
            <SelectField
              label="To"
              value={`${max}`}
              options={numbers(1, 10)}
              problem={problem('max')}
              onChange={(value) => rewrite({}, { max: Number(value) })}
            />
          </div>
        )}
        <SelectField
          label="Follow-ups, at most"
          value={`${depth}`}
          options={numbers(0, 5)}
          onChange={(value) => onChange({ depth: Number(value) })}
        />
      </div>
      {range && (
        <div class="fields pair">
          <TextField label={`What ${range[0]} means`} value={written.low} onInput={(low) => rewrite({ low })} />
          <TextField label={`What ${range[1]} means`} value={written.high} onInput={(high) => rewrite({ high })} />
        </div>
      )}
      {hasOptions(type) && (
        <Lines
          legend="Options"
          one="Option"
          lines={question.options ?? []}
          problem={problem('options')}
          onChange={(options) => onChange({ options })}
        />
      )}
      {(depth > 0 || question.probes.length > 0) && (
        <Lines
          legend="Follow-ups that you would like asked (probes)"
          one="Follow-up"
          lines={question.probes}
          problem={problem('probes')}
          onChange={(probes) => onChange({ probes })}
        />
      )}
      <Condition {...props} />
      <details open={Boolean(problem('topic') ?? problem('clarify') ?? problem('screen_out'))}>
        <summary>More for this question</summary>
        <TextField
          label="Topic"
          value={question.topic ?? ''}
          problem={problem('topic')}
          hint="Groups questions that belong together."
          onInput={(topic) => onChange({ topic })}
        />
        <TextField
          label="Another way to put it"
          value={question.clarify ?? ''}
          problem={problem('clarify')}
          hint="For someone who asks what you mean."
          onInput={(clarify) => onChange({ clarify })}
        />
        {canDecide(question) && (
          <Answers
            legend="End the interview politely after"
            of={question}
            chosen={question.screen_out ?? []}
            onChange={(screen_out) => onChange({ screen_out })}
          />
        )}
        {problem('screen_out') && <p class="problem">{problem('screen_out')}</p>}
        <Tick checked={question.required === false} onChange={(on) => onChange({ required: !on })}>
          Leave it out when time runs short
        </Tick>
      </details>
    </div>
  );
}

export function QuestionCard(props: Props) {
  const { question, earlier, last, open, problems, advice, onOpen, onMove, onCopy, onRemove } = props;
  const card = useRef<HTMLLIElement>(null);
  const number = earlier.length + 1;
  // A card that was just added is typed into at once.
  useLayoutEffect(() => {
    if (open && !question.text && props.isNew) card.current?.querySelector('textarea')?.focus();
  }, [open]);
  return (
    <li
      class={`card question-card ${open ? 'open' : ''} ${problems.length > 0 ? 'faulty' : ''}`}
      ref={card}
      onDragOver={(event) => event.preventDefault()}
      onDrop={props.onDropOn}
    >
      <div class="head">
        {/* The arrows do the same by keyboard and by touch. */}
        <span
          class="handle"
          aria-hidden="true"
          title="Drag to move"
          draggable
          onDragStart={({ dataTransfer }) => {
            if (card.current) dataTransfer?.setDragImage(card.current, 12, 24);
            props.onDrag(true);
          }}
          onDragEnd={() => props.onDrag(false)}
        />
        <button type="button" class="opener" aria-expanded={open} onClick={onOpen}>
          <span class="number">{number}</span>
          <span>
            <span dir="auto" class={open ? 'unseen' : ''}>
              {question.text || 'New question'}
            </span>
            <small>
              {[
                typeNames[question.type],
                question.ask_if && 'only for some',
                !open && advice.length > 0 && 'has a suggestion',
                !open && problems.length > 0 && 'needs a correction',
              ]
                .filter(Boolean)
                .join(' · ')}
            </small>
          </span>
        </button>
        <button
          type="button"
          class="icon"
          aria-label={`Move question ${number} up`}
          disabled={number === 1}
          onClick={() => onMove(-1)}
        >
          ↑
        </button>
        <button
          type="button"
          class="icon"
          aria-label={`Move question ${number} down`}
          disabled={last}
          onClick={() => onMove(1)}
        >
          ↓
        </button>
        <button
          type="button"
          class="icon copies"
          title="Duplicate"
          aria-label={`Duplicate question ${number}`}
          onClick={onCopy}
        />
        <button type="button" class="icon" aria-label={`Remove question ${number}`} onClick={onRemove}>
          ×
        </button>
      </div>
      {open && <Details {...props} />}
    </li>
  );
}
