import type { core, ZodType } from "zod";
import { InputError, type Path } from "@is/math";
import { suggest } from "../suggest.js";

const LONGEST_SHOWN = 60;

const KINDS = new Map([
  ["string", "text"],
  ["number", "a finite number"],
  ["int", "a whole number"],
  ["boolean", "true or false"],
  ["array", "a list"],
  ["tuple", "a list"],
  ["object", "a set of named fields"],
  ["record", "a set of named fields"],
]);

function display(value: unknown): string {
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

const askFor = (kind: string, input: unknown): string =>
  input === undefined ? `This is missing. Give ${kind}.` : `Give ${kind}; got ${display(input)}.`;

function notAChoice(value: unknown, choices: readonly unknown[]): string {
  const names = choices.filter((choice) => choice !== undefined).map(String);
  const remedy = suggest(typeof value === "string" ? value : "", names);
  return value === undefined
    ? `This is missing. ${remedy}`
    : `${display(value)} is not known. ${remedy}`;
}

function outOfBounds(
  origin: string,
  relation: string,
  bound: number | bigint,
  input: unknown,
): string {
  if (origin !== "array" && origin !== "string")
    return `Give a number ${relation} ${bound}; got ${display(input)}.`;
  const unit = origin === "array" ? "item" : "character";
  const { length } = input as { length: number };
  return `Give ${relation} ${bound} ${unit}${bound === 1 ? "" : "s"}; got ${length}.`;
}

/** Words for the issues to which a schema gives no message of its own. */
function describe(issue: core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  switch (issue.code) {
    case "invalid_type":
      return askFor(KINDS.get(issue.expected) ?? issue.expected, input);
    case "invalid_value":
      return notAChoice(input, issue.values);
    case "unrecognized_keys": {
      const { shape = {} } = (issue.inst ?? {}) as { shape?: object };
      return `There is no field "${issue.keys[0]}" here. ${suggest(issue.keys[0], Object.keys(shape))}`;
    }
    case "invalid_union": {
      const { discriminator, options } = issue as { discriminator?: string; options?: unknown[] };
      if (discriminator === undefined || !options) return undefined;
      return notAChoice((input as Record<string, unknown>)[discriminator], options);
    }
    case "too_small":
      return outOfBounds(
        issue.origin,
        issue.inclusive ? "at least" : "above",
        issue.minimum,
        input,
      );
    case "too_big":
      return outOfBounds(issue.origin, issue.inclusive ? "at most" : "below", issue.maximum, input);
    default:
      return undefined;
  }
}

function isWrongKind(issues: readonly core.$ZodIssue[]): boolean {
  return issues.some(
    ({ code, path }) => path.length === 0 && (code === "invalid_type" || code === "invalid_value"),
  );
}

/** The one issue to report. A misspelt key comes first, as it explains the key that is missing. */
function firstFault(issues: readonly core.$ZodIssue[], above: Path): InputError {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...above, ...(issue.path as Path)];
  if (issue.code === "unrecognized_keys")
    return new InputError(issue.message, [...path, issue.keys[0]]);
  if (issue.code === "invalid_key") return firstFault(issue.issues, path);
  if (issue.code !== "invalid_union" || issue.errors.length === 0)
    return new InputError(issue.message, path);

  // Of a union's forms, the user most likely meant the one of the right kind with fewest faults.
  const [meant] = issue.errors
    .filter((form) => !isWrongKind(form))
    .sort((a, b) => a.length - b.length);
  if (meant) return firstFault(meant, path);
  const named = issue.errors.find(([{ code }]) => code === "invalid_value");
  if (named && typeof issue.input === "string") return firstFault(named, path);
  const kinds = issue.errors.flat().flatMap((wrong) => {
    if (wrong.code === "invalid_value") return wrong.values.map(display);
    return wrong.code === "invalid_type" ? [KINDS.get(wrong.expected) ?? wrong.expected] : [];
  });
  return new InputError(askFor([...new Set(kinds)].join(" or "), issue.input), path);
}

/** Checks raw input against a schema. A fault becomes an input error with its place and remedy. */
export function parseInput<Input>(schema: ZodType<Input>, raw: unknown): Input {
  const parsed = schema.safeParse(raw, { error: describe, reportInput: true });
  if (parsed.success) return parsed.data;
  throw firstFault(parsed.error.issues, []);
}
