// Describes what programs depend on, as flat lists of facts. A release's lists are kept in contracts/.

/** One line for each field of a JSON schema, each of its types and each of its choices. */
export function fieldsOf(schema, path = ''): string[] {
  if (typeof schema !== 'object') return [];
  const variants = (schema.anyOf ?? schema.oneOf ?? []).flatMap((each) => fieldsOf(each, path));
  const types = [schema.type ?? []].flat().map((type) => `${path}: ${type}`);
  const choices = (schema.enum ?? []).map((choice) => `${path} = ${choice}`);
  const inner = Object.entries(schema.properties ?? {}).flatMap(([name, each]) => fieldsOf(each, `${path}.${name}`));
  return [...new Set([...types, ...choices, ...variants, ...inner, ...fieldsOf(schema.items, `${path}[]`)])];
}

export function describeCommands(command, path = 'earshot'): Record<string, string[]> {
  const positions = command.registeredArguments.map(
    ({ required, variadic }, at) => `argument ${at + 1}${required ? '' : ' optional'}${variadic ? ' many' : ''}`,
  );
  const flags = command.options.flatMap(({ long, required, variadic, argChoices = [] }) => [
    `${long}${required ? ' VALUE' : ''}${variadic ? '...' : ''}`,
    ...argChoices.map((choice) => `${long} ${choice}`),
  ]);
  const below = command.commands.map((each) => describeCommands(each, `${path} ${each.name()}`));
  return Object.assign({ [path]: [...positions, ...flags] }, ...below);
}

export function describeTool({ inputSchema, outputSchema, annotations }, toolset, scopes): string[] {
  return [
    `toolset ${toolset ?? 'default'}`,
    ...scopes.map((scope) => `scope ${scope}`),
    ...Object.entries(annotations).map(([name, value]) => `${name} ${value}`),
    `requires ${(inputSchema.required ?? []).toSorted().join(' ')}`,
    ...fieldsOf(inputSchema, 'input'),
    ...fieldsOf(outputSchema, 'output'),
  ];
}

export function describeRoutes({ paths }): Record<string, string[]> {
  const entries = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { operationId, security, parameters, requestBody, responses }]) => {
      const body = requestBody?.content['application/json'].schema;
      const [status] = Object.keys(responses);
      const required = [
        ...parameters.filter((each) => each.required).map(({ name }) => name),
        ...(body?.required ?? []),
      ];
      const facts = [
        `id ${operationId}`,
        `status ${status}`,
        ...(security.length > 0 ? security.map((way) => `admits ${JSON.stringify(way)}`) : ['public']),
        `requires ${required.toSorted().join(' ')}`,
        ...parameters.flatMap(({ name, in: place, schema }) => fieldsOf(schema, `${place} ${name}`)),
        ...fieldsOf(body, 'body').filter((line) => line !== 'body: object'),
        ...Object.keys(responses[status].content).map((type) => `answers ${type}`),
        ...fieldsOf(responses[status].content['application/json']?.schema, 'result'),
      ];
      return [`${method.toUpperCase()} ${path}`, facts];
    }),
  );
  return Object.fromEntries(entries);
}
