import type { html } from 'hono/html';
import type { Report, Unit } from '../results/schemas.js';
import { type Evidence, evidenceOf } from './evidence.js';

export type Html = ReturnType<typeof html>;

/** Where the report leads. The export uses anchors and the dashboard its pages. */
export interface Links {
  /** Default: the category's place in this page's codebook. */
  category?(id: string): string;
  /** The quote in its transcript. Leave it out for a reader who may not see transcripts. */
  unit?(unit: Unit): string;
  interview?(id: string): string;
}

/** An answer in full, and what was asked. */
export interface Context {
  text: string;
  asked?: string;
}

export interface ViewOptions {
  links?: Links;
  /** By message id; see `contextsOf`. Without it a quote stands alone. */
  contexts?: Map<string, Context>;
}

/** What every component is given. */
export interface View extends Evidence {
  links: Links & Required<Pick<Links, 'category'>>;
  contexts: Map<string, Context>;
  /** The categories have no pages of their own, so this one lists all of their quotes. */
  standalone: boolean;
}

export function viewOf(report: Report, { links = {}, contexts = new Map() }: ViewOptions = {}): View {
  return {
    ...evidenceOf(report),
    links: { category: (id) => `#${id}`, ...links },
    contexts,
    standalone: !links.category,
  };
}

/** The context of each answer in some transcripts. */
export function contextsOf(
  transcripts: { messages: { id: string; role: string; text: string }[] }[],
): Map<string, Context> {
  const contexts = new Map<string, Context>();
  for (const { messages } of transcripts) {
    let asked: string | undefined;
    for (const { id, role, text } of messages) {
      if (role === 'interviewer') asked = text;
      else contexts.set(id, { text, asked });
    }
  }
  return contexts;
}
