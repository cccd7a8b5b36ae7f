import { shorten } from '../../../platform/text.js';
import { type Block, namesGuide, outline } from './outline.js';
import { addressesParticipant, cuesOf, marksOptional, readLine } from './wording.js';

export interface LeftOut {
  text: string;
  reason: string;
}

/** What a guide says, not yet checked against the study's schema. */
export interface Guide {
  fields: Record<string, unknown>;
  left_out: LeftOut[];
}

interface Drafted {
  text: string;
  topic?: string;
  required: boolean;
  depth?: number;
  probes: string[];
}

/** A `planning` heading may also be a topic ("Goals", "Recruitment"), so a question to "you" under it is still asked. */
type Role = 'internal' | 'planning' | 'introduction' | 'questions';

const roles: [Role, RegExp][] = [
  [
    'internal',
    /^(informed )?consent( ?([&/+,:(–-]|and\b|to\b).*| (form|script|statement|text|check(list)?|reminder|procedure|process|question|confirmation|information|language|section)s?\b.*)?$|^(key |main )?research (plan|questions?|goals?|objectives?)|^hypothes|^(moderator|interviewer|facilitator|internal)('?s)? (notes?|instructions|checklist)|^notes?( (for|to) .*)?$|^checklist|^(pre|post)[- ](interview|session) (checklist|notes|debrief|prep)|^(what to )?listen for|^(before|after) the (interview|session)|^(team )?debrief|^analysis plan|^einwilligung(serklärung)?( ?([&/+,:(–-]|und\b|zur\b).*)?$|^forschungsfragen?/i,
  ],
  [
    'planning',
    /^((study|project|test) )?(plan|goals?|objectives?|purpose|method(s|ology)?|recruit\w*|participants|assets|materials|logistics|timeline|next steps|schedule|ziele?|methode)\b|what we (want|hope|need) to (learn|find out|know|understand)/i,
  ],
  ['introduction', /^(intro|welcome|opening|preamble|housekeeping|einleitung|begrüßung)/i],
  ['questions', /\b(guide|script|questions|warm[- ]?up|wrap[- ]?up|close|closing|leitfaden|fragen)\b/i],
];
const goalHeading =
  /^((research|study|project) )?(goals?|objectives?|purpose|ziele?)$|^research questions|(want|hope|need) to (learn|find out|know|understand)/i;
/** A piece of the plan on one line, wherever it stands: "Objective: …", "RQ1: …". */
const planLabel =
  /^(?:(?:key |main |primary )?research (?:questions?|goals?|objectives?)|RQ|(?:study )?(?:goals?|objectives?|purpose|aims?)|hypothes[ie]s|forschungsfragen?|ziele?) ?\d{0,2}[:.] (?=\S)/i;
const guideHeading = /^((interview|discussion|moderator|topic) (guide|script)|(interview)?leitfaden)$/i;

function topicOf(heading: string): string {
  return heading
    .replace(/\s?[[(][^[\]()]*\b(min\w*|optional|time)\b[^[\]()]*[\])]|\s[-–—]\s\d+ ?min\w*$/gi, '')
    .replace(/^((topic|section|part|theme|teil|thema|block)( \w{1,4})?\s?[:.–-]|[\dIVX]{1,4}[.)])\s*/i, '')
    .replace(/:$/, '')
    .trim();
}

const flatten = (block: Block): Block[] => [block, ...block.children.flatMap(flatten)];

class Reader {
  readonly questions: Drafted[] = [];
  readonly leftOut: LeftOut[] = [];
  readonly goal: string[] = [];
  private headings: { level: number; topic: string; role?: Role; optional: boolean }[] = [];
  /** Set by a line such as "If there is time:", for the list after it. */
  private optionalList = false;
  /** A heading that is itself a question takes the list below it as probes. */
  private headQuestion?: Drafted;

  constructor(
    private readonly planEndsAt: number,
    /** In a language whose wording we cannot read, every list item is taken for a question. */
    private readonly trustLists: boolean,
  ) {}

  private leave(blocks: Block[], reason: string): void {
    for (const { text } of blocks) if (text) this.leftOut.push({ text: shorten(text, 160), reason });
  }

  /** Uses a labelled line of the research plan as the goal. "Goals: what are yours?" is still a question. */
  private tookPlan(block: Block): boolean {
    if (!planLabel.test(block.text) || (/[?？]/.test(block.text) && /\b(you|yours?|Sie|Ihr\w*|du)\b/.test(block.text)))
      return false;
    this.goal.push(block.text.replace(planLabel, ''));
    this.leave([block], 'part of the research plan');
    return true;
  }

  private addProbes(question: Drafted, blocks: Block[]): void {
    for (const block of blocks) {
      if (this.tookPlan(block)) {
        this.addProbes(question, block.children);
        continue;
      }
      // A probe may be a bare cue, such as "printing".
      const certain =
        block.label === 'probe' || (block.text.split(' ').length <= 6 && !/[.:!]$|https?:/.test(block.text));
      const line = readLine(block.text, { listed: true, certain });
      if ('reason' in line) this.leave(line.withChildren ? flatten(block) : [block], line.reason);
      else question.probes.push([line.text, ...line.more].join(' '), ...line.probes);
      if (!('reason' in line && line.withChildren)) this.addProbes(question, block.children);
    }
  }

  private addQuestion(block: Block, role: Role, topic?: string): Drafted | undefined {
    if (this.tookPlan(block)) {
      for (const child of block.children) this.addQuestion(child, role, topic);
      return undefined;
    }
    const before = this.questions.at(-1);
    if (block.label === 'probe') {
      if (before) this.addProbes(before, [block]);
      else this.leave(flatten(block), 'a probe with no question before it');
      return undefined;
    }
    const listed = block.kind !== 'paragraph';
    const certain = block.label === 'question' || (listed && this.trustLists);
    const line = readLine(block.text, { listed, certain, inIntroduction: role === 'introduction' });
    if ('reason' in line) {
      // "1. Background" over a list of questions is their topic.
      const names = line.reason === 'not a question' && block.children.length > 0 && /^[^.]{1,60}$/.test(block.text);
      const bare = line.reason === 'not a question' && listed && /^[^.:!]{1,40}$/.test(block.text);
      const reason = bare ? 'not a question; word it as one to have it asked' : line.reason;
      if (!names) this.leave(line.withChildren ? flatten(block) : [block], reason);
      if (!listed) this.optionalList = marksOptional(block.text) && block.text.endsWith(':');
      if (line.withChildren) return undefined;
      for (const child of block.children) this.addQuestion(child, role, names ? topicOf(block.text) : topic);
      return undefined;
    }
    if (this.questions.some((other) => other.text === line.text && other.topic === topic)) {
      this.leave(flatten(block), 'asked already');
      return undefined;
    }
    const optional =
      line.optional || (listed && this.optionalList) || this.headings.some((heading) => heading.optional);
    const question = {
      text: line.text,
      topic,
      required: !optional,
      depth: line.depth,
      probes: [...line.more, ...line.probes],
    };
    this.questions.push(question);
    this.addProbes(question, block.children);
    return question;
  }

  read(block: Block, index: number): void {
    const asking = block.kind === 'heading' && (block.label !== undefined || /[?？]$|^tell (me|us)/i.test(block.text));
    if (block.kind === 'heading') this.headings = this.headings.filter(({ level }) => level < block.level);
    if (block.kind === 'heading' && !asking) {
      const topic = topicOf(block.text);
      const role = roles.find(([, pattern]) => pattern.test(topic))?.[0];
      this.headings.push({ level: block.level, topic, role, optional: marksOptional(block.text) });
      this.optionalList = false;
      this.headQuestion = undefined;
      return;
    }
    // A heading that only says "Questions" does not replace the topic above it.
    const heading = this.headings.findLast(({ topic }) => !/^(questions|fragen)$/i.test(topic)) ?? this.headings.at(-1);
    const topic = heading?.topic || undefined;
    const role =
      index < this.planEndsAt ? 'internal' : (this.headings.findLast((heading) => heading.role)?.role ?? 'questions');
    const planned = role === 'planning' && block.label === undefined && !addressesParticipant(block.text);
    if (block.kind === 'aside') this.leave(flatten(block), 'a direction for the moderator');
    else if (role === 'internal' || planned) {
      if (goalHeading.test(topic ?? '')) this.goal.push(...flatten(block).map(({ text }) => text));
      this.leave(
        flatten(block),
        /consent|einwilligung/i.test(topic ?? '') ? 'Earshot asks for consent itself' : 'part of the research plan',
      );
    } else if (asking) {
      this.headQuestion = this.addQuestion(block, role, topic);
      if (block.label === 'probe') this.headQuestion = this.questions.at(-1);
    } else if (this.headQuestion && block.kind === 'item') this.addProbes(this.headQuestion, [block]);
    else this.addQuestion(block, role, topic);
  }
}

/** The first line is the title if it says so, if no other heading has its rank, or if no text stands under it. */
function titleOf([first, ...rest]: Block[]): string | undefined {
  const labelled = first?.text.match(/^(?:title|study|titel):\s*(.+)/i)?.[1];
  if (labelled || first?.kind !== 'heading' || /[?？]$/.test(first.text)) return labelled;
  const alone = !rest.some(({ kind, level }) => kind === 'heading' && level <= first.level);
  const part = roles.some(([role, pattern]) => role !== 'questions' && pattern.test(first.text));
  const heads = alone || rest[0]?.kind === 'heading' || namesGuide.test(first.text);
  return (alone && first.level === 1) || (heads && !part) ? first.text : undefined;
}

/** Tells the language by its commonest words. A text with none of them and no question mark may be no guide at all. */
function languageOf(text: string): 'en' | 'de' | 'other' {
  const count = (words: RegExp): number => text.match(words)?.length ?? 0;
  const english = count(/\b(you|your|the|what|how|why|who|and|is|of|to|about)\b/gi);
  const german = count(/\b(sie|ihnen|ihre?n?|dein\w*|dir|wie|welche\w?|warum|und|nicht|der|das|ist)\b/gi);
  if (Math.max(english, german) < count(/\p{L}+/gu) / 30 && /[?？؟]/.test(text)) return 'other';
  return german > 2 * english ? 'de' : 'en';
}

/** Finds the questions in a discussion guide, and says why every other line was left out. */
export function readDiscussion(text: string): Guide {
  const all = outline(text);
  const title = titleOf(all);
  const blocks = title ? all.slice(1) : all;
  // In a plan with the guide at its end, everything before "Interview guide" is the plan.
  const planEndsAt = blocks.findIndex((block) => block.kind === 'heading' && guideHeading.test(topicOf(block.text)));
  const language = languageOf(text);
  const reader = new Reader(planEndsAt, language === 'other');
  for (const [index, block] of blocks.entries()) reader.read(block, index);
  const { questions, goal, leftOut } = reader;
  return {
    fields: {
      questions: questions.map(({ topic, probes, ...question }) => ({
        ...question,
        topic: topic && shorten(topic, 200),
        probes: [...new Set(probes.filter(Boolean).flatMap(cuesOf))],
      })),
      ...(title && { title: shorten(title.replace(/\s*\[[^[\]]*\]/g, '') || title, 200) }),
      ...(goal.length > 0 && { goal: shorten(goal.join('\n'), 4000) }),
      ...(language === 'de' && { language }),
    },
    left_out: leftOut,
  };
}
