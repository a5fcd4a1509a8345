import type { Path, Points } from "@is/core";
import { namesIn, type Scope } from "@is/formula";
import { identityOf, openProgram, type Use } from "./program.js";
import type { FormulaOrCode } from "./spec.js";

/** The calls that some formulas need. */
export interface Calls {
  /** Rough nanoseconds a point. */
  readonly cost: number;
  /** The points, followed by the columns of the code's results. */
  readonly extend: (points: Points) => Points;
}

/** A scope whose last inputs may be results of the user's code. */
export interface CodeScope extends Scope {
  /** The calls that fill these columns, or all of them; undefined if there are none. */
  readonly calls?: (columns?: readonly number[]) => Calls | undefined;
}

export interface Entry {
  readonly value: FormulaOrCode;
  readonly path: Path;
  /** Whether code gives a margin, which is below 0 inside an event. */
  readonly isEvent?: boolean;
}

type Definitions = Readonly<Record<string, FormulaOrCode>>;

/** The definitions that can be computed without running code. */
export function definitionsWithoutCode(define: Definitions = {}): Record<string, string> {
  const formulas = new Map<string, string>();
  const ofCode = new Set<string>();
  for (const [name, value] of Object.entries(define))
    if (typeof value === "string") formulas.set(name, value);
    else ofCode.add(name);
  if (ofCode.size === 0) return Object.fromEntries(formulas);
  const users = new Map<string, string[]>();
  for (const [name, text] of formulas)
    for (const used of namesIn({ text, path: ["define", name] }))
      users.set(used, [...(users.get(used) ?? []), name]);
  // A set's iterator also visits what is added on the way.
  for (const name of ofCode) for (const user of users.get(name) ?? []) ofCode.add(user);
  return Object.fromEntries([...formulas].filter(([name]) => !ofCode.has(name)));
}

/** Opens the code in the definitions and entries, and rewrites each as a formula of its results. */
export function linkCode(
  inputs: Scope["inputs"],
  define: Definitions | undefined,
  entries: readonly Entry[],
): { scope: CodeScope; texts: string[] } {
  const definitions = Object.entries(define ?? {});
  const all: Entry[] = [
    ...definitions.map(([name, value]) => ({ value, path: ["define", name] })),
    ...entries,
  ];
  const taken = [...inputs.map(({ name }) => name), ...definitions.map(([name]) => name)];
  let prefix = "_result";
  while (taken.some((name) => name.startsWith(prefix))) prefix += "_";

  const groups = new Map<unknown, { uses: Use[]; columns: Map<string, string> }>();
  const texts = all.map(({ value, path, isEvent }, k) => {
    if (typeof value === "string") return value;
    const use = { spec: value, path, isEvent, output: value.output ?? String(path.at(-1)) };
    const identity = identityOf(use);
    const group = groups.get(identity) ?? { uses: [] as Use[], columns: new Map<string, string>() };
    const column = group.columns.get(use.output) ?? `${prefix}${k}`;
    groups.set(identity, group);
    group.uses.push(use);
    group.columns.set(use.output, column);
    return isEvent ? `${column} < 0` : column;
  });

  let next = inputs.reduce((sum, { size = 1 }) => sum + size, 0);
  const programs = Array.from(groups.values(), ({ uses, columns }) => {
    const first = next;
    next += columns.size;
    return { ...openProgram(uses, inputs), first, end: next };
  });
  function calls(columns?: readonly number[]): Calls | undefined {
    const needed = programs.filter(
      ({ first, end }) => columns?.some((j) => j >= first && j < end) ?? true,
    );
    if (needed.length === 0) return undefined;
    return {
      cost: needed.reduce((sum, { cost }) => sum + cost, 0),
      // Any column can hold the place of a result that is never read.
      extend: (points) => [
        ...points,
        ...programs.flatMap((program) =>
          needed.includes(program) ? program.run(points) : program.outputs.map(() => points[0]),
        ),
      ],
    };
  }
  const results = [...groups.values()].flatMap(({ columns }) => [...columns.values()]);
  return {
    scope: {
      inputs: [...inputs, ...results.map((name) => ({ name }))],
      define: Object.fromEntries(definitions.map(([name], k) => [name, texts[k]])),
      calls,
    },
    texts: texts.slice(definitions.length),
  };
}
