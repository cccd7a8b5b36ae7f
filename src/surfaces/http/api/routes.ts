// Makes the API's routes from the operations.

import { z } from 'zod';
import { operations } from '../../../operations.js';
import type { JsonSchema } from '../../../platform/operation/json-schema.js';
import { jsonSchemaOf } from '../../../platform/operation/json-schema.js';
import type { Operation, RouteForm } from '../../../platform/operation/operation.js';
import { inputOn } from '../../../platform/operation/perform.js';

export interface Route extends RouteForm {
  method: string;
  /** Below /api/v1, such as `/studies/:study`. */
  path: string;
  operation: Operation;
}

/** Sorts a fixed segment before a parameter in its place, since routes are tried in order. */
const sortKey = ({ path }: Route): string => path.replace(/:\w+/g, '~');

export const routes: Route[] = Object.values<Operation>(operations)
  .flatMap((operation) =>
    [operation.route ?? []].flat().map((form) => {
      const [method = '', path = ''] = form.at.split(' ');
      return { ...form, method, path, operation };
    }),
  )
  .sort((a, b) => Number(sortKey(a) > sortKey(b)) - Number(sortKey(a) < sortKey(b)));

export function hasBody({ method }: Route): boolean {
  return method === 'POST' || method === 'PATCH';
}

const described = new Map<Route, JsonSchema>();

/** The fields of a route's path together with those of its query or body, under the API's names. */
export function fieldsOfRoute(route: Route): JsonSchema {
  const { shape } = inputOn(route.operation, route);
  const renamed = (): z.ZodRawShape =>
    Object.fromEntries(Object.entries(shape).map(([name, field]) => [route.names?.[name] ?? name, field]));
  const fields = described.get(route) ?? jsonSchemaOf(z.object(renamed()));
  described.set(route, fields);
  return fields;
}
