// Statements on a turn's path are compiled once, since building their SQL anew took a tenth of a turn's processor time.

import { type CompiledQuery, type Expression, type OperationNodeSource, type SqlBool, sql } from 'kysely';
import type { Db } from './database.js';
import type { Dialect } from './migration.js';

interface Query<Row> extends OperationNodeSource {
  compile(db: Db): CompiledQuery<Row>;
}

/** A query with its values. Statements of one `shape` have the same SQL. */
export interface Statement<Row = unknown> {
  shape: string;
  values: unknown[];
  /** Builds it with a placeholder for each value, numbered from `first`. A write acts only where `condition` holds. */
  build(db: Db, condition: Expression<SqlBool>, first: number): Query<Row>;
}

const isGroup = (given: unknown): given is object => given instanceof Object && given.constructor === Object;
const isValue = (given: unknown): boolean =>
  given !== undefined && given !== null && typeof given !== 'boolean' && !isGroup(given);

function shapeOf(given: object, values: unknown[]): string {
  let shape = '';
  for (const [name, each] of Object.entries(given)) {
    if (isValue(each)) {
      values.push(each);
      shape += `${name},`;
    } else shape += `${name}(${isGroup(each) ? shapeOf(each, values) : each})`;
  }
  return shape;
}

/** A placeholder is a symbol, so that computing with it throws and no value of one call is kept for the next. */
function withPlaceholders<Given extends object>(given: Given, next: () => symbol): Given {
  const replaced = Object.entries(given).map(([name, each]) => [
    name,
    isValue(each) ? next() : isGroup(each) ? withPlaceholders(each, next) : each,
  ]);
  return Object.fromEntries(replaced);
}

let declared = 0;

/**
 * Declares a statement; do so once, at the top of a file. `build` gets placeholders for the values in
 * `given`, so it can only pass those on. It may branch on a flag, a null or a missing field.
 */
export function statement<Given extends object, Row = unknown>(
  build: (db: Db, given: Given, condition: Expression<SqlBool>) => Query<Row>,
): (given: Given) => Statement<Row> {
  const id = ++declared;
  return (given) => {
    const values: unknown[] = [];
    return {
      shape: `${id} ${shapeOf(given, values)}`,
      values,
      build: (db, condition, first) => {
        let at = first;
        return build(
          db,
          withPlaceholders(given, () => Symbol(at++)),
          condition,
        );
      },
    };
  };
}

const compiled: Record<Dialect, Map<string, CompiledQuery>> = { sqlite: new Map(), postgres: new Map() };

/** Runs a statement with no condition, and returns its rows. */
export async function rowsOf<Row>(dialect: Dialect, db: Db, { shape, values, build }: Statement<Row>): Promise<Row[]> {
  const query = compiled[dialect].getOrInsertComputed(shape, () => build(db, sql.lit(true), 0).compile(db));
  const parameters = query.parameters.map((each) =>
    typeof each === 'symbol' ? values[Number(each.description)] : each,
  );
  return (await db.executeQuery<Row>({ ...query, parameters })).rows;
}
