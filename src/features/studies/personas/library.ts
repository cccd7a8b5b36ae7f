import { z } from 'zod';
import type { App } from '../../../platform/app/app.js';
import { EarshotError, parseInput } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import { type Actor, need } from '../../../platform/operation/actor.js';
import type { Db } from '../../../platform/store/database.js';
import { shorten } from '../../../platform/text.js';
import { audit } from '../../access/audit.js';
import type { Spec } from '../spec/spec.js';
import { isReference, type Persona, personaKey, personaSchema } from '../spec/style.js';
import { builtInPersonas } from './built-in.js';

const mostPersonas = 100;

export const personaInput = personaSchema.extend({ key: personaKey });
export const personaView = z.object({ ...personaInput.shape, built_in: z.boolean() });
export type PersonaView = z.output<typeof personaView>;

async function libraryOf(db: Db, workspaceId: string): Promise<PersonaView[]> {
  const rows = await db
    .selectFrom('personas')
    .select('persona')
    .where('workspace_id', '=', workspaceId)
    .orderBy('key')
    .execute();
  return [
    ...builtInPersonas.map((persona) => personaView.parse({ ...persona, built_in: true })),
    ...rows.map(({ persona }) => personaView.parse({ ...JSON.parse(persona), built_in: false })),
  ];
}

function noPersona(key: string, library: PersonaView[]): EarshotError {
  const keys = library.map((persona) => persona.key).join(', ');
  return new EarshotError('not_found', `There is no persona "${shorten(key, 40)}". Add it, or use one of: ${keys}.`);
}

function needOwn(actor: Actor, key: string): void {
  need(actor, 'studies:write');
  if (builtInPersonas.some((persona) => persona.key === key))
    throw new EarshotError('conflict', `"${key}" is a built-in persona and cannot be changed. Use another key.`);
}

export async function listPersonas(app: App, actor: Actor): Promise<PersonaView[]> {
  need(actor, 'studies:read');
  return libraryOf(app.db, actor.workspaceId);
}

export async function getPersona(app: App, actor: Actor, key: string): Promise<PersonaView> {
  const library = await listPersonas(app, actor);
  const persona = library.find((each) => each.key === key);
  if (!persona) throw noPersona(key, library);
  return persona;
}

/** Adds or replaces a persona. A study takes the change up when it is next saved. */
export async function savePersona(app: App, actor: Actor, input: unknown): Promise<PersonaView> {
  const persona = parseInput(personaInput, input, 'The persona');
  needOwn(actor, persona.key);
  const stored = { key: persona.key, persona: JSON.stringify(persona) };
  await app.db.transaction().execute(async (tx) => {
    const others = (await libraryOf(tx, actor.workspaceId)).filter(
      ({ key, built_in }) => !built_in && key !== persona.key,
    );
    if (others.length >= mostPersonas) {
      throw new EarshotError(
        'conflict',
        `A workspace has at most ${mostPersonas} personas of its own. Remove one first.`,
      );
    }
    await tx
      .insertInto('personas')
      .values({ id: newId('psn'), workspace_id: actor.workspaceId, created_at: app.now(), ...stored })
      .onConflict((conflict) => conflict.columns(['workspace_id', 'key']).doUpdateSet(stored))
      .execute();
    await audit(app, tx, actor, 'persona.save', persona.key);
  });
  return { ...persona, built_in: false };
}

/** Studies that use it keep their copy. */
export async function removePersona(app: App, actor: Actor, key: string): Promise<{ key: string }> {
  needOwn(actor, key);
  return app.db.transaction().execute(async (tx) => {
    const removed = await tx
      .deleteFrom('personas')
      .where('workspace_id', '=', actor.workspaceId)
      .where('key', '=', key)
      .returning('key')
      .executeTakeFirst();
    if (!removed) throw noPersona(key, await libraryOf(tx, actor.workspaceId));
    await audit(app, tx, actor, 'persona.remove', key);
    return removed;
  });
}

function refuse(why: string): never {
  throw new EarshotError('invalid_input', `The study is not valid. ${why}`);
}

/**
 * Checks a study's interviewers and copies its personas into it, as it is saved. So a turn needs no look-up, and
 * editing a persona changes no interview that has begun.
 */
export async function withPersonas(db: Db, workspaceId: string, spec: Spec): Promise<Spec> {
  if (spec.interviewer === 'host' && spec.privacy === 'anonymous') {
    refuse('A host reads answers as they come, which an anonymous study forbids. Choose another interviewer.');
  }
  if (!spec.persona && !spec.panel) return spec;
  if (spec.persona && spec.panel) refuse('It has a persona and a panel. Keep one of them.');
  const library = await libraryOf(db, workspaceId);
  const copyOf = (given: Persona): Persona => {
    const found = library.find(({ key }) => key === given.key);
    if (!found && isReference(given)) throw noPersona(given.key ?? '', library);
    const { built_in: _flag, ...persona } = found ?? { ...given, built_in: false };
    if (persona.language && persona.language.split('-')[0] !== spec.language.split('-')[0]) {
      refuse(`The persona "${persona.name}" speaks ${persona.language}. Set the study's language to that.`);
    }
    return persona;
  };
  if (!spec.panel) return { ...spec, persona: spec.persona && copyOf(spec.persona) };
  const interviewers = spec.panel.interviewers.map((entry) => ({ ...entry, persona: copyOf(entry.persona) }));
  if (new Set(interviewers.map(({ persona }) => persona.name)).size < interviewers.length) {
    refuse("Two of the panel's interviewers have the same name. Give each a persona of its own.");
  }
  const topics = new Set(spec.questions.map(({ topic }) => topic?.toLowerCase()));
  const stray = interviewers.flatMap((entry) => entry.topics).find((topic) => !topics.has(topic.toLowerCase()));
  if (stray) refuse(`No question has the panel's topic "${stray}". Correct it, or give a question that topic.`);
  return { ...spec, panel: { ...spec.panel, interviewers } };
}
