import type { SqliteDatabase, SqliteStatement } from 'kysely';

export interface Connection extends SqliteDatabase {
  exec(statements: string): unknown;
}

/** The part of `node:sqlite` that is used; the types of Node 20 lack it. */
interface Builtin {
  DatabaseSync: new (
    file: string,
  ) => {
    isTransaction?: boolean;
    close(): void;
    exec(statements: string): void;
    prepare(text: string): {
      columns?(): unknown[];
      all(...values: unknown[]): object[];
      run(...values: unknown[]): ReturnType<SqliteStatement['run']>;
      iterate(...values: unknown[]): IterableIterator<object>;
    };
  };
}

/** Rows as better-sqlite3 gives them: plain objects, with Buffers for blobs. */
function plainRow(row: object): object {
  return Object.fromEntries(
    Object.entries(row).map(([name, value]) => [
      name,
      value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value,
    ]),
  );
}

/** Node's own SQLite, for installs without the native module, such as the MCP bundle. It has FTS5 from Node 22.16. */
export function connectBuiltin(file: string): Connection | undefined {
  const builtin = process.getBuiltinModule('node:sqlite') as Builtin | undefined;
  const database = builtin && new builtin.DatabaseSync(file);
  if (database?.isTransaction === undefined) return void database?.close();
  return {
    close: () => database.close(),
    exec: (statements) => database.exec(statements),
    get inTransaction() {
      return database.isTransaction;
    },
    prepare(text) {
      const statement = database.prepare(text);
      return {
        reader: Boolean(statement.columns?.().length),
        all: (values) => statement.all(...values).map(plainRow),
        run: (values) => statement.run(...values),
        *iterate(values) {
          for (const row of statement.iterate(...values)) yield plainRow(row);
        },
      };
    },
  };
}
