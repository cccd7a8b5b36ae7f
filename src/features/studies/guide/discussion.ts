import { shorten } from '../../../platform/text.js';
import { readBelow } from './answers.js';
import { liftAnswers, scaleIn, withoutBlank } from './closed.js';
import { type Condition, conditionIn, type Drafted, tieTo } from './conditions.js';
import { type Block, flatten, outline } from './outline.js';
import { goalHeading, guideHeading, type Role, Sections, titleOf, topicOf } from './sections.js';
import { addressesParticipant, cuesOf, isQuestionLike, marksOptional, readLine } from './wording.js';

export interface LeftOut {
  text: string;
  reason: string;
}

/** What a guide says, not yet checked against the study's schema. */
export interface Guide {
  fields: Record<string, unknown>;
  left_out: LeftOut[];
}

/** A piece of the plan on one line, wherever it stands: "Objective: …", "RQ1: …". */
const planLabel =
  /^(?:(?:key |main |primary )?research (?:questions?|goals?|objectives?)|RQ|(?:study )?(?:goals?|objectives?|purpose|aims?)|hypothes[ie]s|forschungsfragen?|ziele?) ?\d{0,2}[:.] (?=\S)/i;

/** In a template, "you" in a paragraph of advice is the researcher. */
const isPutToParticipant = ({ kind, text }: Block): boolean =>
  addressesParticipant(text) && (kind !== 'paragraph' || /[?？]\W*$|\b(?:me|us)\b/.test(text) || !/[.?] /.test(text));

class Reader {
  readonly questions: Drafted[] = [];
  readonly leftOut: LeftOut[] = [];
  readonly goal: string[] = [];
  private readonly sections = new Sections();
  private optionalSection = false;
  /** Set by a line such as "If there is time:", for the list after it. */
  private optionalList = false;
  /** A heading that is itself a question takes the list below it as probes. */
  private underHeading = false;
  /** The question that a probe belongs to. After one that was left out there is none. */
  private latest?: Drafted;
  /** The question that an "If yes" is about: the last one without a condition, unless that was left out. */
  private deciding?: Drafted;
  /** Where a section opens with "Prompt:", that is its word for a question. */
  private promptsAsk = false;

  constructor(
    private readonly planEndsAt: number,
    /** In a language whose wording we cannot read, every list item is taken for a question. */
    private readonly trustLists: boolean,
  ) {}

  private leave(blocks: { text: string }[], reason: string): void {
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
        block.label === 'probe' ||
        (!block.italic && block.text.split(' ').length <= 6 && !/[.:!]$|https?:/.test(block.text));
      const line = readLine(withoutBlank(block.text), { listed: true, certain, probing: true });
      if ('reason' in line) this.leave(line.withChildren ? flatten(block) : [block], line.reason);
      else question.probes.push([line.text, ...line.more].join(' '), ...line.probes);
      if ('reason' in line && line.withChildren) continue;
      // A probe is answered in words, so the options under one are not asked about.
      const below = 'reason' in line || !isQuestionLike(line.text) ? undefined : readBelow(line.text, block.children);
      const probes = below?.closed?.options ? below.probes : block.children;
      this.leave(
        block.children.filter((child) => !probes.includes(child)),
        'options under a probe',
      );
      this.addProbes(question, probes);
    }
  }

  private addToLatest(block: Block): void {
    if (this.latest) this.addProbes(this.latest, [block]);
    else this.leave(flatten(block), 'a probe of no question that is asked');
  }

  private addQuestion(block: Block, role: Role, topic?: string, under?: Condition): void {
    if (this.tookPlan(block)) {
      for (const child of block.children) this.addQuestion(child, role, topic);
      return;
    }
    if (block.label === 'probe' && !(this.promptsAsk && block.kind === 'paragraph' && isQuestionLike(block.text))) {
      this.addToLatest(block);
      return;
    }
    if (block.label === 'question' || (!block.label && (block.closed || isQuestionLike(block.text))))
      this.promptsAsk = false;
    if (block.mark === 'box' && !block.closed && !/[?？]|\b(?:me|us|your?)\b/i.test(block.text)) {
      this.leave(flatten(block), 'a task for the researchers');
      return;
    }
    const { condition = under, rest } = conditionIn(block.text, this.deciding);
    if (condition && !rest) {
      for (const child of block.children) this.addQuestion(child, role, topic, condition);
      return;
    }
    const listed = block.kind !== 'paragraph';
    const certain = block.label === 'question' || block.closed || (listed && this.trustLists);
    const lifted = liftAnswers(rest);
    const line = readLine(lifted.text, { listed, certain, inIntroduction: role === 'introduction' });
    if ('reason' in line) {
      const asked =
        block.label ||
        line.withChildren ||
        (line.reason !== 'a direction for the moderator' && isQuestionLike(block.text));
      // Probes that follow are this question's, unless it has its own under it.
      if (asked && !block.children.some((child) => child.label || isQuestionLike(child.text))) this.latest = undefined;
      if (asked && !condition) this.deciding = undefined;
      // "1. Background" over a list of questions is their topic.
      const names = line.reason === 'not a question' && block.children.length > 0 && /^[^.]{1,60}$/.test(block.text);
      const bare = line.reason === 'not a question' && listed && /^[^.:!]{1,40}$/.test(block.text);
      const reason = bare ? 'not a question; word it as one to have it asked' : line.reason;
      if (!names) this.leave(line.withChildren ? flatten(block) : [block], reason);
      if (!listed) this.optionalList = marksOptional(block.text) && block.text.endsWith(':');
      if (line.withChildren) return;
      for (const child of block.children) this.addQuestion(child, role, names ? topicOf(block.text) : topic);
      return;
    }
    if (condition && !this.deciding) {
      this.leave(flatten(block), 'depends on a question that is not asked');
      this.latest = undefined;
      return;
    }
    if (!condition && this.questions.some((other) => other.text === line.text && other.topic === topic)) {
      this.leave(flatten(block), 'asked already');
      this.latest = this.deciding = undefined;
      return;
    }
    const optional = line.optional || (listed && this.optionalList) || this.optionalSection;
    const below = readBelow(line.text, block.children, lifted.closed ?? scaleIn(line.text));
    const question: Drafted = {
      ...below.closed,
      text: below.labels ? `${line.text} ${below.labels}` : line.text,
      topic,
      required: !optional && !below.optional,
      clarify: below.clarify,
      depth: line.depth,
      probes: [...line.more, ...line.probes],
    };
    this.leave(
      line.directions.map((text) => ({ text })),
      'a direction for the moderator',
    );
    this.leave(below.unfit, 'options that this question cannot have');
    this.leave(below.unused ?? [], 'not a study setting');
    // Without the language, "a) …" cannot be told to be an answer or a cue, and an answer makes a senseless probe.
    const isBare = ({ mark, label, text }: Block): boolean =>
      mark === 'number' && !label && !/[?？؟]/.test(text) && text.split(' ').length <= 4;
    if (this.trustLists && below.probes.length > 1 && below.probes.every(isBare))
      this.leave(below.probes.flatMap(flatten), 'may be options or probes; begin each with "[ ]" or "Probe:"');
    else this.addProbes(question, below.probes);
    const { deciding } = this;
    const isAsked = !condition || !deciding || tieTo(deciding, this.questions, question, condition);
    if (isAsked) this.questions.push(question);
    if (!condition) this.deciding = question;
    this.latest = isAsked ? question : deciding;
  }

  read(block: Block, index: number): void {
    const asking =
      block.kind === 'heading' &&
      (block.label !== undefined || block.closed || /[?？]$|^tell (me|us)/i.test(block.text));
    if (asking) {
      this.sections.leave(block.level);
      this.promptsAsk = false;
    } else if (block.kind === 'heading') {
      // "Listen for:" may stand between a question and its probes.
      if (this.sections.enter(block) !== 'internal' && block.level <= 6) {
        this.latest = undefined;
        this.promptsAsk = true;
      }
      this.optionalList = false;
      this.underHeading = false;
      return;
    }
    const { topic, consent, ...section } = this.sections.of(block);
    const role = index < this.planEndsAt ? 'internal' : section.role;
    this.optionalSection = section.optional;
    const planned = role === 'planning' && block.label === undefined && !isPutToParticipant(block);
    if (block.kind === 'aside') this.leave(flatten(block), 'a direction for the moderator');
    else if (role === 'internal' || planned) {
      if (goalHeading.test(topic ?? '')) this.goal.push(...flatten(block).map(({ text }) => text));
      this.leave(flatten(block), consent ? 'Earshot asks for consent itself' : 'part of the research plan');
    } else if (this.underHeading && block.kind === 'item') this.addToLatest(block);
    else {
      this.underHeading ||= asking;
      this.addQuestion(block, role, topic);
    }
  }
}

/** A heading that is itself a question takes the list right below it, which may be its options. */
function nestUnderQuestions(blocks: Block[]): Block[] {
  const nested: Block[] = [];
  for (const block of blocks) {
    const above = nested.at(-1);
    const asks = above?.kind === 'heading' && (above.closed || /[?？]$/.test(above.text));
    (asks && block.kind === 'item' ? above.children : nested).push(block);
  }
  return nested;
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
  const blocks = nestUnderQuestions(title ? all.slice(1) : all);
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
      ...(title && { title: shorten(title.replace(/\s*\[[^[\]]*\]/g, '').replace(/ ?[:–—-]$/, '') || title, 200) }),
      ...(goal.length > 0 && { goal: shorten(goal.join('\n'), 4000) }),
      ...(language === 'de' && { language }),
    },
    left_out: leftOut,
  };
}
