import { InputError, scratchColumns, suggest, type Points, type Rng } from "@is/core";
import { compileFormulas, isName, type Scope, type Source } from "@is/formula";
import {
  buildVariables,
  defineSchema,
  variablesSchema,
  type Variables,
  type VariablesSpec,
} from "@is/variables";
import * as z from "zod";

/** The fields of a problem file that describe a Markov recursion. */
export interface RecursionSpec<Formula = string> {
  readonly initial?: VariablesSpec["variables"];
  readonly start?: Record<string, Formula>;
  readonly noise: VariablesSpec["variables"];
  readonly transition: Record<string, Formula>;
  readonly shift?: Record<string, Formula>;
  readonly define?: Record<string, Formula>;
}

export const recursionFields: { [Key in keyof RecursionSpec]-?: z.ZodType<RecursionSpec[Key]> } = {
  initial: variablesSchema.optional(),
  start: defineSchema.optional(),
  noise: variablesSchema,
  transition: defineSchema,
  shift: defineSchema.optional(),
  define: defineSchema.optional(),
};

/** Fills one column for each formula, from the state and the given columns. */
export type StateFormulas = (state: Points, given: Points, out: Points) => void;

const MOST_STATES = 200;

const sourcesOf = (field: string, formulas: Record<string, string> = {}): Source[] =>
  Object.entries(formulas).map(([name, text]) => ({ text, path: [field, name] }));

/** A recursion in formulas, which see the state, then the noise, then the given columns. */
export class Recursion {
  /** The state's names: the random ones first. */
  readonly names: readonly string[];
  readonly scope: Scope;
  /** The given columns that any formula compiled so far reads. */
  readonly usedGiven = new Set<number>();
  /** Rough nanoseconds a step, for all formulas compiled so far. */
  cost: number;
  readonly #initial: Variables | undefined;
  readonly #noise: Variables;
  readonly #start: (points: Points, out: Points) => void;
  readonly #transition: (points: Points, out: Points) => void;
  readonly #moved: number[];
  readonly #shift: StateFormulas;
  readonly #shifted: (readonly number[])[];
  readonly #scratch: Record<"noise" | "normals" | "next" | "shifts", (size: number) => Points>;

  /** `given` names further columns, and `t` comes before them unless the user has taken that name. */
  constructor(spec: RecursionSpec, given: readonly string[] = []) {
    const random = Object.keys(spec.initial ?? {});
    this.names = [...random, ...Object.keys(spec.start ?? {})];
    checkNames(spec, given);
    if (spec.initial && random.length > 0)
      this.#initial = buildVariables({ variables: spec.initial }, "initial");
    this.#noise = buildVariables({ variables: spec.noise }, "noise");
    const taken = [...this.names, ...given, ...Object.keys({ ...spec.noise, ...spec.define })];
    let clock = "t";
    while (taken.includes(clock)) clock += "_";
    const inputs = [
      ...this.names.map((name) => ({ name })),
      ...this.#noise.scope.inputs,
      ...[clock, ...given].map((name) => ({ name })),
    ];
    this.scope = { inputs, define: spec.define };
    const width = this.#noise.labels.length;
    this.cost = 15 + 10 * width;

    const starts = sourcesOf("start", spec.start);
    this.#start = compileFormulas(starts, { inputs: inputs.slice(0, random.length) }).evaluate;
    this.#moved = Object.keys(spec.transition).map((name) => this.#stateColumn(name));
    this.#transition = this.#compile(sourcesOf("transition", spec.transition), true);
    this.#shifted = Object.keys(spec.shift ?? {}).map((name) =>
      this.#noise.columnsOf(name, ["shift", name]),
    );
    this.#scratch = {
      noise: scratchColumns(width),
      normals: scratchColumns(width),
      next: scratchColumns(this.#moved.length),
      shifts: scratchColumns(this.#shifted.length),
    };
    this.#shift = this.formulas(sourcesOf("shift", spec.shift));
  }

  /** Compiles formulas that may not read the noise. */
  formulas(sources: readonly Source[]): StateFormulas {
    const evaluate = this.#compile(sources, false);
    return (state, given, out) =>
      evaluate([...state, ...this.#scratch.noise(state[0].length), ...given], out);
  }

  start(rng: Rng, state: Points): void {
    const random = state.slice(0, this.#initial?.labels.length ?? 0);
    this.#initial?.joint.draw(rng, random);
    if (random.length < state.length) this.#start(random, state.slice(random.length));
    for (const [j, column] of state.entries()) requireNumbers(column, ["start", this.names[j]]);
  }

  /** Moves all of the state at once, and adds the log weight of any shift. */
  advance(rng: Rng, state: Points, given: Points, logWeights: Float64Array): void {
    const size = logWeights.length;
    const noise = this.#scratch.noise(size);
    if (this.#shifted.length === 0) this.#noise.joint.draw(rng, noise);
    else this.#noise.joint.fromNormals(this.#shiftedNormals(rng, state, given, logWeights), noise);
    const next = this.#scratch.next(size);
    this.#transition([...state, ...noise, ...given], next);
    for (const [k, j] of this.#moved.entries()) state[j].set(next[k]);
  }

  #shiftedNormals(rng: Rng, state: Points, given: Points, logWeights: Float64Array): Points {
    const normals = this.#scratch.normals(logWeights.length);
    const shifts = this.#scratch.shifts(logWeights.length);
    for (const column of normals) rng.fillNormal(column);
    this.#shift(state, given, shifts);
    for (const [k, shift] of shifts.entries())
      for (const j of this.#shifted[k]) {
        const z = normals[j];
        for (let i = 0; i < z.length; i++) {
          // φ(z + shift) / φ(z).
          logWeights[i] -= shift[i] * (z[i] + shift[i] / 2);
          z[i] += shift[i];
        }
      }
    return normals;
  }

  #compile(sources: readonly Source[], mayReadNoise: boolean) {
    const { evaluate, formulas, cost } = compileFormulas(sources, this.scope);
    const firstGiven = this.names.length + this.#noise.labels.length;
    for (const [k, { columns }] of formulas.entries())
      for (const column of columns) {
        if (column >= firstGiven) this.usedGiven.add(column - firstGiven);
        else if (column >= this.names.length && !mayReadNoise)
          throw new InputError(
            `This reads the noise "${this.#noise.labels[column - this.names.length]}", which ` +
              "only a transition may. To use it here, copy it into the state.",
            sources[k].path,
          );
      }
    this.cost += cost;
    return evaluate;
  }

  #stateColumn(name: string): number {
    if (this.names.includes(name)) return this.names.indexOf(name);
    const message = `"${name}" is in neither initial nor start. ${suggest(name, this.names)}`;
    throw new InputError(message, ["transition", name]);
  }
}

function checkNames({ initial = {}, start = {}, noise }: RecursionSpec, given: readonly string[]) {
  const owners = new Map(given.map((name) => [name, "data"]));
  for (const [field, entries] of Object.entries({ initial, start, noise }))
    for (const name of Object.keys(entries)) {
      const path = [field, name];
      if (!isName(name))
        throw new InputError(`"${name}" cannot be a name. Use letters, digits and _.`, path);
      if (owners.has(name))
        throw new InputError(`"${name}" is also in ${owners.get(name)}. Rename one.`, path);
      owners.set(name, field);
    }
  for (const [name, { size }] of Object.entries(initial))
    if (size !== undefined) {
      const message = `A state is one number, but this has size ${size}. Name each element.`;
      throw new InputError(message, ["initial", name, "size"]);
    }
  const count = Object.keys(initial).length + Object.keys(start).length;
  if (count === 0 || count > MOST_STATES) {
    const message = `There are ${count} states. Give 1 to ${MOST_STATES}, in start or initial.`;
    throw new InputError(message, ["start"]);
  }
}

/** Throws at a formula that gave NaN. */
export function requireNumbers(values: Float64Array, path: Source["path"]): void {
  for (let i = 0; i < values.length; i++)
    if (Number.isNaN(values[i]))
      throw new InputError(
        "This is undefined (NaN) on some path. Look for the root or log of a negative number, " +
          "here and in the transition.",
        path,
      );
}
