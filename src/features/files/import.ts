import { sql } from 'kysely';
import type { App } from '../../platform/app/app.js';
import { EarshotError, parseInput } from '../../platform/errors.js';
import * as limits from '../../platform/formats/limits.js';
import { type Actor, need } from '../../platform/operation/actor.js';
import type { Db } from '../../platform/store/database.js';
import { lengthOf, plural, shorten } from '../../platform/text.js';
import { audit } from '../access/audit.js';
import { type Study, studyFor } from '../studies/find.js';
import { slugSchema } from '../studies/spec/spec.js';
import { insertStudy, previewStudy, updateStudy } from '../studies/studies.js';
import { type ImportOptions, type ImportResult, importOptions } from './schemas.js';
import { readTranscripts } from './transcripts/read.js';
import { storeTranscripts } from './transcripts/store.js';
import type { FileContents, ReadOptions } from './transcripts/transcript.js';

export interface UserFile {
  name: string;
  bytes: Uint8Array;
}
type NamedReading = FileContents & { name: string };

function readAll(files: UserFile[], options: ReadOptions): NamedReading[] {
  if (files.length === 0) throw new EarshotError('invalid_input', 'There is no file to import. Give at least one.');
  if (files.length > limits.mostFiles) throw limits.tooMany('The import', limits.mostFiles, 'files');
  limits.needSize(
    'The import',
    files.reduce((sum, { bytes }) => sum + bytes.length, 0),
    4 * limits.mostFileBytes,
  );
  let [interviews, messages] = [0, 0];
  return files.map((file) => {
    const name = shorten(file.name, 200);
    const reading = readTranscripts(file.bytes, name, options);
    const all = reading.transcripts.flatMap((transcript) => transcript.messages);
    interviews += reading.transcripts.length;
    messages += all.length;
    if (interviews > limits.mostInterviews) throw limits.tooMany('The import', limits.mostInterviews, 'interviews');
    if (messages > limits.mostMessages) throw limits.tooMany('The import', limits.mostMessages, 'messages');
    if (all.some(({ text }) => text.length > limits.mostMessageChars && lengthOf(text) > limits.mostMessageChars)) {
      throw limits.tooMany(`A message in ${name}`, limits.mostMessageChars, 'characters');
    }
    if (!all.some(({ role, text }) => role === 'participant' && text.trim())) {
      throw limits.unreadable(
        name,
        `holds no participant's words. ${reading.notes[0] ?? ''} Check --interviewer and --text-column.`,
      );
    }
    return { ...reading, name };
  });
}

async function existingStudy(app: App, actor: Actor, slug: string): Promise<Study | undefined> {
  try {
    return await studyFor(app, actor, slug, 'interviews:write');
  } catch (error) {
    if (error instanceof EarshotError && error.code === 'not_found') return undefined;
    throw error;
  }
}

async function createFor(
  app: App,
  tx: Db,
  actor: Actor,
  name: string,
  readings: FileContents[],
  options: ImportOptions,
): Promise<Study> {
  const slug = parseInput(slugSchema, name.trim().toLowerCase(), "The study's name");
  const words = slug.replace(/[-_]+/g, ' ');
  const found = {
    title: words.charAt(0).toUpperCase() + words.slice(1),
    ...readings.find(({ settings }) => settings)?.settings,
  };
  const { title = found.title, privacy = found.privacy, language = found.language } = options;
  const { spec } = await previewStudy(undefined, {
    ...found,
    title,
    privacy,
    language,
    ...(options.goal && { goal: options.goal }),
  });
  // The study starts closed, since nobody has decided to interview anyone with it.
  return insertStudy(app, tx, actor, { spec, slug, status: 'closed' });
}

function checkFit(study: Study, { privacy, segment }: ImportOptions): void {
  if (privacy && privacy !== study.privacy) {
    throw new EarshotError(
      'conflict',
      `"${study.slug}" exists and is ${study.privacy}. Change the study first, or import into a new one.`,
    );
  }
  if (segment?.length && study.privacy === 'anonymous') {
    throw new EarshotError(
      'conflict',
      'An anonymous study keeps no segments, since they could name people. Leave out --segment.',
    );
  }
}

/** Imports transcripts, all or nothing, and creates the study if it is missing. Importing twice adds nothing. */
export async function importFiles(
  app: App,
  actor: Actor,
  slug: string,
  files: UserFile[],
  given: ImportOptions = {},
): Promise<ImportResult> {
  need(actor, 'interviews:write');
  const options = parseInput(importOptions, given, 'The import');
  const known = await existingStudy(app, actor, slug);
  const settings = known && options.goal && options.goal !== known.spec.goal && { goal: options.goal };
  if (!known || settings) need(actor, 'studies:write');
  // The goal is checked first and set last, so that a failed import changes nothing.
  if (settings) await previewStudy(undefined, { title: known.title, ...settings });
  const readings = readAll(files, options);
  const store = async (tx: Db): Promise<ImportResult> => {
    const study = known ?? (await createFor(app, tx, actor, slug, readings, options));
    checkFit(study, options);
    const result: ImportResult = {
      study: study.slug,
      created: !known,
      interviews: 0,
      messages: 0,
      participant_messages: 0,
      duplicates: 0,
      notes: [],
    };
    for (const { name, transcripts, notes } of readings) {
      const stored = await storeTranscripts(app, tx, study, transcripts);
      result.interviews += stored.interview_ids.length;
      for (const count of ['messages', 'participant_messages', 'duplicates'] as const) result[count] += stored[count];
      const empty = stored.empty > 0 ? [`Left out ${plural(stored.empty, 'interview')} with no answer.`] : [];
      result.notes.push(...[...notes, ...empty].map((note) => `${name}: ${note}`));
    }
    await audit(app, tx, actor, 'study.import', study.slug);
    return result;
  };
  const imported = await app.db.transaction().execute(async (tx) => {
    if (!options.dry_run) return store(tx);
    await sql`savepoint dry_run`.execute(tx);
    const result = await store(tx);
    await sql`rollback to savepoint dry_run`.execute(tx);
    return result;
  });
  if (!settings || options.dry_run) return imported;
  await updateStudy(app, actor, slug, { settings });
  imported.notes.push("The study's goal was set.");
  return imported;
}
