import { errorStatus } from '../../../platform/errors.js';
import { jsonSchemaOf } from '../../../platform/operation/json-schema.js';
import { fileResult } from '../../../platform/operation/operation.js';
import type { Route } from './routes.js';
import { fieldsOfRoute, hasBody } from './routes.js';
import { apiVersions } from './versions.js';

const text = { type: 'string' } as const;
const warnings = { type: 'array', items: text, description: 'Names each option that had no effect.' };
const meta = { type: 'object', properties: { request_id: text, warnings }, required: ['request_id'] };
const asJson = (schema: object): object => ({ 'application/json': { schema } });
const header = (name: string, description: string): object => ({ name, in: 'header', description, schema: text });

function operationOf(route: Route): object {
  const { method, path } = route;
  const { summary, scopes, output } = route.operation;
  const { properties = {}, required = [] } = fieldsOfRoute(route);
  const inPath = path.split('/').flatMap((part) => (part.startsWith(':') ? part.slice(1) : []));
  const others = Object.entries(properties).filter(([name]) => !inPath.includes(name));
  const body = {
    type: 'object',
    properties: Object.fromEntries(others),
    required: required.filter((name) => !inPath.includes(name)),
  };
  const content =
    output === fileResult
      ? { '*/*': {} }
      : {
          ...asJson({ type: 'object', properties: { data: jsonSchemaOf(output), meta }, required: ['data', 'meta'] }),
          ...(route.streams && { 'text/event-stream': { schema: text } }),
        };
  return {
    operationId: `${method} ${path}`.toLowerCase().replace(/\W+/g, '_'),
    summary,
    // Each entry is one way in.
    security: [...scopes.map((scope) => ({ key: [scope] })), ...(route.interviewToken ? [{ interviewToken: [] }] : [])],
    parameters: [
      ...inPath.map((name) => ({ name, in: 'path', required: true, schema: properties[name] ?? text })),
      ...(hasBody(route)
        ? []
        : others.map(([name, schema]) => ({ name, in: 'query', required: required.includes(name), schema }))),
      header('X-Version', 'The dated version to use.'),
      ...(method === 'GET' ? [] : [header('Idempotency-Key', 'Repeat it on a retry to get the first result.')]),
    ],
    ...(hasBody(route) &&
      others.length > 0 && { requestBody: { required: body.required.length > 0, content: asJson(body) } }),
    responses: {
      [route.status ?? 200]: { description: summary, content },
      default: {
        description: 'A failure, with its cause and remedy.',
        content: asJson({ $ref: '#/components/schemas/Failure' }),
      },
    },
  };
}

export function openApi(routes: Route[], url: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operationOf(route) };
  }
  const error = {
    type: 'object',
    properties: { code: { enum: Object.keys(errorStatus) }, message: text },
    required: ['code', 'message'],
  };
  return {
    openapi: '3.1.0',
    info: { title: 'Earshot API', version: apiVersions.at(-1)?.date, license: { name: 'MIT', identifier: 'MIT' } },
    servers: [{ url }],
    paths,
    components: {
      schemas: { Failure: { type: 'object', properties: { error, meta }, required: ['error', 'meta'] } },
      securitySchemes: {
        key: { type: 'http', scheme: 'bearer', description: 'From `earshot key create`.' },
        interviewToken: {
          type: 'http',
          scheme: 'bearer',
          description: 'From starting an interview; good for that one only.',
        },
      },
    },
  };
}
