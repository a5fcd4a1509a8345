import type { ZodType } from "zod";
import type { Rng } from "@is/math";
import type { Tally } from "../tally/tally.js";
import type { Summary } from "./estimate.js";
import type { Sampler } from "./sampler.js";

export interface PlanContext {
  /** The stream for pilot work, independent of the final draws. */
  readonly rng: Rng;
  /** The evaluations that the run expects to make. Pilot work must leave most of them. */
  readonly samples: number;
  /** Present if the run stops at a relative error, which may take up to `mostSamples`. */
  readonly precision?: { readonly relativeError: number; readonly mostSamples: number };
}

export interface Planned<Plan> {
  /** All that sampling and summarising need. It must survive JSON, as it travels to workers. */
  readonly plan: Plan;
  /** Model evaluations spent on pilot work. */
  readonly evaluations: number;
}

/** What every kind of problem file has. */
export interface ProblemKind<Input = unknown> {
  /** `plugin/problem`, as the `problem` field of a file gives it. */
  readonly name: string;
  /** One line, for `is list`. */
  readonly description: string;
  /** A commented YAML problem file that runs as it is, for `is init`. */
  readonly template: string;
  /** The fields of a file, other than `problem`. Use strict objects, so misspelt keys are caught. */
  readonly schema: ZodType<Input>;
  /** The fields that hold tables. `field.*` stands for each entry of a mapping. */
  readonly tables?: readonly string[];
}

/** A kind of problem that is solved by sampling. */
export interface Problem<Input = unknown, Plan = unknown> extends ProblemKind<Input> {
  /** The budget when the user names none. It should take a few seconds at most. */
  defaultSamples(input: Input): number;
  /** Make it with `piloted` if it evaluates the model, so that a run can watch it and stop it. */
  plan(input: Input, context: PlanContext): Planned<Plan>;
  sampler(plan: Plan): Sampler;
  summarise(plan: Plan, tally: Tally): Summary;
}

/** A kind of problem that only reads data. It has no budget, and makes no evaluations. */
export interface Analysis<Input = unknown> extends ProblemKind<Input> {
  analyse(input: Input, context: { readonly rng: Rng }): Summary;
}

/** A problem whose answer is known, for conformance checks and benchmarks. */
export interface Case {
  readonly name: string;
  /** The problem's name, and the other fields of its file, with any tables inline. */
  readonly problem: string;
  readonly input: Readonly<Record<string, unknown>>;
  /** A usual budget. The default is the problem's own. */
  readonly samples?: number;
  /** The true values of some estimates, from a source other than the plugin. */
  readonly truth: Readonly<Record<string, number>>;
  /** How far a true value may itself be off, where it is not exact. */
  readonly slack?: Readonly<Record<string, number>>;
}

/** A named list of problems. Nothing registers itself: the app lists its plugins. */
export interface Plugin {
  readonly name: string;
  readonly problems: readonly (Problem | Analysis)[];
  /** The version of these contracts that it was written for. The default is 1. */
  readonly apiVersion?: number;
  /** Made only when called, so that a run does not pay for them. */
  readonly cases?: () => readonly Case[];
}
