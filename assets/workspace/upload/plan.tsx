import type { ColumnRole, Corrections, Plan, SpeakerRole } from '../../../src/surfaces/dashboard/contract.js';
import { plural, Tick } from '../parts.js';

const columnRoles: Record<ColumnRole, string> = {
  open: 'What people said',
  closed: 'One choice or rating',
  multiple: 'Several choices',
  ranking: 'A ranking',
  question: 'The question asked',
  speaker: 'Who is speaking',
  id: 'Which interview it is',
  order: 'The order of messages',
  name: "The person's name",
  segment: 'A group to compare by',
  left_out: 'Leave it out',
};
const speakerRoles: Record<SpeakerRole, string> = {
  interviewer: 'Interviewer',
  participant: 'Participant',
  left_out: 'Leave it out',
};

interface RolesProps<Role extends string, Row> {
  title: string;
  names: Record<Role, string>;
  rows: (Row & { name: string; role: Role; reason: string; sample: string[] })[];
  onChange(row: Row, role: Role): void;
}

function Roles<Role extends string, Row>({ title, names, rows, onChange }: RolesProps<Role, Row>) {
  if (rows.length === 0) return null;
  return (
    <fieldset class="roles">
      <legend>{title}</legend>
      {rows.map((row, at) => (
        <label key={at} class={row.role === 'left_out' ? 'left-out' : ''}>
          <span>
            <b dir="auto">{row.name || 'No heading'}</b>
            <small dir="auto" class="sample">
              {row.sample.join(' · ')}
            </small>
            <small>{row.reason}</small>
          </span>
          <select
            aria-label={`Read “${row.name}” as`}
            value={row.role}
            onChange={({ currentTarget }) => onChange(row, currentTarget.value as Role)}
          >
            {Object.entries<string>(names).map(([role, name]) => (
              <option key={role} value={role}>
                {name}
              </option>
            ))}
          </select>
        </label>
      ))}
    </fieldset>
  );
}

interface Props {
  plan: Plan;
  corrections: Corrections;
  /** Among many files, one that raises no doubt is folded away. */
  alone: boolean;
  /** With nothing, it undoes every correction. */
  onCorrect(more?: Corrections): void;
  onRemove(): void;
}

/** How one file will be read, with the means to correct it. */
export function FilePlan({ plan, corrections, alone, onCorrect, onRemove }: Props) {
  // A corrected role shows at once, and not only when the new plan has come.
  const columns = plan.columns.map((each) => ({ ...each, role: corrections.columns?.[each.number] ?? each.role }));
  const speakers = plan.speakers.map((each) => ({ ...each, role: corrections.speakers?.[each.name] ?? each.role }));
  const corrected = Object.keys(corrections).length > 0;
  const { file, interviews, messages, beginning, left_out, doubts, notes } = plan;

  return (
    <details class="card plan" open={alone || doubts.length > 0 || corrected}>
      <summary>
        <b dir="auto">{file}</b>{' '}
        {doubts.length > 0 ? (
          <span class="badge warn">needs your answer</span>
        ) : (
          <small>
            {plural(interviews, 'interview')} · {plural(messages, 'message')}
          </small>
        )}
      </summary>
      <p class="small muted">{notes.filter((note) => !note.startsWith('--')).join(' ')}</p>
      {doubts.map(({ question, choices }) => (
        <div class="notice doubt" key={question}>
          <p>{question}</p>
          <div class="row">
            {choices.map(({ label, options }) => (
              <button type="button" class="button quiet" key={label} onClick={() => onCorrect(options)}>
                {label}
              </button>
            ))}
          </div>
        </div>
      ))}
      <div class="columns even">
        <div>
          <Roles
            title="Columns"
            names={columnRoles}
            rows={columns}
            onChange={({ number }: Plan['columns'][number], role) => onCorrect({ columns: { [number]: role } })}
          />
          <Roles
            title="Speakers"
            names={speakerRoles}
            rows={speakers}
            onChange={({ name }: Plan['speakers'][number], role) => onCorrect({ speakers: { [name]: role } })}
          />
          {(plan.groups > 0 || corrections.separate_speakers) && (
            <Tick
              checked={corrections.separate_speakers === true}
              onChange={(on) => onCorrect({ separate_speakers: on })}
            >
              Count each participant of a group conversation as a person
            </Tick>
          )}

          {left_out.length > 0 && <h3>Left out</h3>}
          <ul class="list">
            {left_out.map(({ reason, words: count, sample }) => (
              <li key={reason}>
                {reason} ({plural(count, 'word')}) <small class="sample">{sample.join(' · ')}</small>
              </li>
            ))}
          </ul>
        </div>
        {beginning.length > 0 && (
          <div class="beginning">
            <h3>How the first interview begins</h3>
            {beginning.map(({ role, text }, at) => (
              <p key={at} class={role} dir="auto">
                <span>
                  <b>{speakerRoles[role]}</b> {text}
                </span>
              </p>
            ))}
          </div>
        )}
      </div>
      <div class="row">
        {corrected && (
          <button type="button" class="link" onClick={() => onCorrect()}>
            Undo my changes
          </button>
        )}
        <button type="button" class="link" onClick={onRemove}>
          Remove this file
        </button>
      </div>
    </details>
  );
}
