import * as fs from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { sql } from 'kysely';
import { codeOf, EarshotError } from '../errors.js';
import { copyStore, isEmpty, type Store } from '../store/copy.js';
import { openDatabase, sqliteFile } from '../store/database.js';
import { sqliteQueue } from '../store/queue-sqlite.js';
import type { App } from './app.js';

// A backup is one SQLite file, whichever database it came from, with the data folder's files in one more table.
// Restoring opens a copy of it like any store, so a backup from an earlier release is migrated on the way.

type Counts = Record<string, number>;

const keptFiles = /^(secret|recordings(\/[\w-][\w.-]*)+)$/;

async function withSqlite<T>(app: App, home: string, use: (store: Store) => Promise<T>): Promise<T> {
  const db = await openDatabase({ home }, app.log);
  try {
    return await use({ db, dialect: 'sqlite', queue: sqliteQueue(db, app.now) });
  } finally {
    await db.destroy();
  }
}

async function inScratch<T>(beside: string, use: (folder: string) => Promise<T>): Promise<T> {
  fs.mkdirSync(beside, { recursive: true, mode: 0o700 });
  const folder = fs.mkdtempSync(join(beside, '.earshot-'));
  try {
    return await use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

async function packFiles(home: string, { db }: Store): Promise<void> {
  await sql`create table backup_files (path text primary key, content blob not null)`.execute(db);
  const paths = fs.existsSync(home) ? fs.readdirSync(home, { recursive: true, encoding: 'utf8' }) : [];
  for (const path of paths.map((each) => each.replaceAll(sep, '/')).filter((each) => keptFiles.test(each))) {
    try {
      await sql`insert into backup_files values (${path}, ${fs.readFileSync(join(home, path))})`.execute(db);
    } catch (error) {
      // A recording may be erased while the backup runs.
      if (!['ENOENT', 'EISDIR'].includes(codeOf(error))) throw error;
    }
  }
}

/** Writes a consistent backup while servers go on running. The file appears only once it is whole. */
export function backUp(app: App, file: string): Promise<Counts> {
  if (fs.existsSync(file)) throw new EarshotError('conflict', `${file} exists already. Choose another name.`);
  return inScratch(dirname(resolve(file)), async (folder) => {
    const counts = await withSqlite(app, folder, async (backup) => {
      const copied = await copyStore(app, backup);
      await packFiles(app.home, backup);
      return copied;
    });
    fs.renameSync(sqliteFile(folder), file);
    return counts;
  });
}

async function needEmpty(app: App): Promise<void> {
  if (await isEmpty(app.db)) return;
  throw new EarshotError(
    'conflict',
    'This store holds data already, and Earshot never overwrites any. Point EARSHOT_HOME or EARSHOT_DATABASE_URL at an empty one.',
  );
}

export async function restore(app: App, file: string): Promise<Counts> {
  const notBackup = new EarshotError(
    'invalid_input',
    `${file} is not a whole Earshot backup. Give a file made by "earshot backup".`,
  );
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw notBackup;
  await needEmpty(app);
  return inScratch(app.home, async (folder) => {
    fs.copyFileSync(file, sqliteFile(folder));
    return withSqlite(app, folder, async (backup) => {
      const { rows } = await sql<{ path: string }>`select path from backup_files`.execute(backup.db);
      for (const { path } of rows.filter((row) => keptFiles.test(row.path))) {
        const found = await sql<{ content: Buffer }>`select content from backup_files where path = ${path}`.execute(
          backup.db,
        );
        fs.mkdirSync(dirname(join(app.home, path)), { recursive: true, mode: 0o700 });
        fs.writeFileSync(join(app.home, path), found.rows[0]?.content ?? '', { mode: 0o600, flush: true });
      }
      return copyStore(backup, app);
    }).catch((error: unknown) => {
      throw error instanceof Error && /not a database|malformed|no such table: backup_files/.test(error.message)
        ? notBackup
        : error;
    });
  });
}

/** Copies the data folder's SQLite store into the empty PostgreSQL database. The SQLite file is left as it is. */
export async function moveToPostgres(app: App): Promise<Counts> {
  if (app.dialect !== 'postgres') {
    throw new EarshotError(
      'misconfigured',
      'There is nowhere to move to. Set EARSHOT_DATABASE_URL to an empty PostgreSQL database.',
    );
  }
  if (!fs.existsSync(sqliteFile(app.home))) {
    throw new EarshotError(
      'not_found',
      `There is no SQLite store in ${app.home}. Set EARSHOT_HOME to the folder that has it.`,
    );
  }
  await needEmpty(app);
  return withSqlite(app, app.home, (sqlite) => copyStore(sqlite, app));
}
