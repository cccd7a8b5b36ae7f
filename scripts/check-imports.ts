// Checks the layout that docs/architecture.md describes. It counts every import: of types, and lazy ones too.
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';

/** Each layer may import only itself and the layers before it. */
const layers = [
  ['src/platform/'],
  ['src/features/'],
  ['src/operations.ts'],
  ['src/index.ts', 'src/surfaces/', 'tools/'],
];
const sql = /\.(selectFrom|insertInto|updateTable|deleteFrom|transaction)\(|from 'kysely'/;

const layerOf = (file: string): number => layers.findIndex((starts) => starts.some((each) => file.startsWith(each)));

function importsOf(file: string, source: string): string[] {
  const found = source.matchAll(/(?:from |import\(|^import )\s*'(\.[^']+)\.js'/gm);
  return [...found].map(([, target]) => posix.join(posix.dirname(file), `${target}.ts`));
}

/** The two entries of one folder that an import runs between, such as src/features/studies and src/features/access. */
function entriesBetween(from: string, to: string): [string, string] {
  const [left, right] = [from, to].map((file) => file.replace(/^tools\//, 'src/surfaces/tools/').split('/'));
  const depth = (left ?? []).findIndex((name, at) => name !== right?.[at]) + 1;
  return [left?.slice(0, depth).join('/') ?? '', right?.slice(0, depth).join('/') ?? ''];
}

/** Each circle in the graph, as the imports that close it. */
function circlesIn(graph: Map<string, Map<string, string>>): string[] {
  const circles: string[] = [];
  const done = new Set<string>();
  function visit(entry: string, path: string[], imports: string[]): void {
    if (path.includes(entry)) circles.push(`A circle:\n  ${imports.slice(path.indexOf(entry)).join('\n  ')}`);
    if (path.includes(entry) || done.has(entry)) return;
    for (const [next, example] of graph.get(entry) ?? []) visit(next, [...path, entry], [...imports, example]);
    done.add(entry);
  }
  for (const entry of graph.keys()) visit(entry, [], []);
  return circles;
}

/** Takes each source file's path and text. */
export function layoutFaults(sources: Record<string, string>): string[] {
  const faults: string[] = [];
  const graph = new Map<string, Map<string, string>>();
  for (const [file, source] of Object.entries(sources)) {
    if (layerOf(file) < 0) faults.push(`${file} is in no layer. Move it to a feature, a surface or the platform.`);
    if (layerOf(file) === layers.length - 1 && sql.test(source)) faults.push(`${file} has SQL. Move it to a feature.`);
    for (const target of importsOf(file, source)) {
      if (layerOf(target) > layerOf(file)) faults.push(`${file} imports ${target}, which is in a higher layer.`);
      const [from, to] = entriesBetween(file, target);
      graph.set(from, (graph.get(from) ?? new Map()).set(to, `${file} imports ${target}`));
    }
  }
  return [...faults, ...circlesIn(graph)];
}

if (process.argv[1]?.endsWith('check-imports.ts')) {
  const files = ['src', 'tools']
    .flatMap((root) => readdirSync(root, { recursive: true }).map((file) => `${root}/${file}`.replaceAll(sep, '/')))
    .filter((file) => file.endsWith('.ts'));
  const faults = layoutFaults(Object.fromEntries(files.map((file) => [file, readFileSync(file, 'utf8')])));
  console.log(faults.join('\n') || `The layout holds in ${files.length} files.`);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
