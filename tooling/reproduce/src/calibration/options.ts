import { parseArgs } from "node:util";
import { InputError, suggest } from "@is/core";
import { STAGES } from "./ablation.js";
import { CHOSEN_GROUPS } from "./chosen/report.js";
import { listOf } from "./dice.js";
import { FAMILIES, groupOf, type Origin } from "./generate.js";
import { MODES, type Mode } from "./run.js";

const DEFAULTS = { seed: "1", problems: "6", seeds: "200" };

const GENERATED = {
  seed: { type: "string" },
  problems: { type: "string" },
  index: { type: "string" },
  families: { type: "string" },
  modes: { type: "string" },
  part: { type: "string" },
  without: { type: "string" },
  json: { type: "boolean" },
} as const;
const CHOSEN = {
  chosen: { type: "boolean" },
  seeds: { type: "string" },
  cases: { type: "boolean" },
} as const;

export type Options =
  | { task: "chosen"; groups: string[]; seeds: number; listsCases: boolean }
  | {
      task: "generated";
      origins: Origin[];
      modes: Mode[];
      stages?: readonly string[];
      isJson: boolean;
      showsProblems: boolean;
    }
  | { task: "read"; files: string[] };

function wholeNumber(flag: string, text: string, least: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new InputError(`--${flag} is ${text}. Give a whole number of ${least} or more.`);
}

function known<Name extends string>(kind: string, name: string, names: readonly Name[]): Name {
  const found = names.find((each) => each === name);
  if (found !== undefined) return found;
  throw new InputError(`There is no ${kind} "${name}". ${suggest(name, names)}`);
}

function familiesOf(list: string | undefined): readonly string[] {
  const choices = [...new Set(FAMILIES.map(groupOf)), ...FAMILIES];
  const names = list?.split(",").map((name) => known("family or group", name, choices));
  return FAMILIES.filter(
    (family) => !names || names.includes(family) || names.includes(groupOf(family)),
  );
}

function partOf<T>(all: readonly T[], text = "1/1"): T[] {
  const [part, parts] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (part < 1 || part > parts)
    throw new InputError(`--part is ${text}. Give a part and the number of parts, such as 1/2.`);
  return all.filter((_, i) => i % parts === part - 1);
}

/** Reads the command's arguments. Those of the chosen cases select them, with or without `--chosen`. */
export function optionsOf(args: string[]): Options {
  const { values, positionals } = parseArgs({
    args,
    options: { ...GENERATED, ...CHOSEN, read: { type: "boolean" } },
    allowPositionals: true,
  });
  const flags = Object.keys(values);
  if (values.read) {
    if (positionals.length > 0 && flags.length === 1) return { task: "read", files: positionals };
    throw new InputError("--read takes files that --json wrote, and no other flags.");
  }
  if (positionals.length > 0 || flags.some((flag) => flag in CHOSEN)) {
    const stray = flags.find((flag) => flag in GENERATED);
    if (stray)
      throw new InputError(
        `--${stray} is for generated problems, but a bare name, --chosen, --seeds and --cases are for the chosen cases. Leave out one or the other.`,
      );
    return {
      task: "chosen",
      groups: positionals.map((name) => known("group", name, CHOSEN_GROUPS)),
      seeds: wholeNumber("seeds", values.seeds ?? DEFAULTS.seeds, 1),
      listsCases: values.cases ?? false,
    };
  }
  const { seed = DEFAULTS.seed, problems = DEFAULTS.problems, index } = values;
  const indices =
    index === undefined
      ? listOf(wholeNumber("problems", problems, 1), (i) => i)
      : [wholeNumber("index", index, 0)];
  const origins = familiesOf(values.families).flatMap((family) =>
    indices.map((index) => ({ seed, family, index })),
  );
  const allModes = Object.keys(MODES) as Mode[];
  return {
    task: "generated",
    origins: partOf(origins, values.part),
    modes: [...new Set(values.modes?.split(",") ?? allModes)].map((name) =>
      known("mode", name, allModes),
    ),
    stages:
      values.without === "each"
        ? STAGES
        : values.without?.split(",").map((name) => known("stage", name, STAGES)),
    isJson: values.json ?? false,
    showsProblems: index !== undefined,
  };
}
