import { InputError, type Path } from "@is/core";
import { namesIn } from "@is/formula";
import type { FormulaOrCode } from "@is/variables";

interface Formulas {
  readonly define?: Readonly<Record<string, FormulaOrCode>>;
  readonly logLikelihood: string;
  readonly logPrior?: string;
}

const formulasOf = (define: Formulas["define"] = {}): [string, string][] =>
  Object.entries(define).filter((entry): entry is [string, string] => typeof entry[1] === "string");

/** Each name in the likelihood and the definitions, with a place that mentions it. */
export function mentions({ logLikelihood, define }: Formulas): Map<string, Path> {
  const sources = [
    { text: logLikelihood, path: ["logLikelihood"] },
    ...formulasOf(define).map(([name, text]) => ({ text, path: ["define", name] })),
  ];
  return new Map(
    sources.flatMap((source) => namesIn(source).map((name) => [name, source.path] as const)),
  );
}

/** The definitions that use no column. Checks that the likelihood uses one, and the prior none. */
export function definitionsWithoutData(
  model: Formulas,
  columns: readonly string[],
): Record<string, FormulaOrCode> {
  const definitions = Object.entries(model.define ?? {});
  const users = new Map<string, string[]>();
  for (const [name, text] of formulasOf(model.define)) {
    for (const used of namesIn({ text, path: ["define", name] })) {
      if (!users.has(used)) users.set(used, []);
      users.get(used)!.push(name);
    }
  }
  // A set's iterator also visits what is added on the way.
  const ofData = new Set(columns);
  for (const name of ofData) for (const user of users.get(name) ?? []) ofData.add(user);

  const dataIn = (field: "logLikelihood" | "logPrior"): string | undefined =>
    namesIn({ text: model[field] ?? "0", path: [field] }).find((name) => ofData.has(name));
  const inPrior = dataIn("logPrior");
  if (inPrior !== undefined)
    throw new InputError(
      `logPrior uses "${inPrior}", which comes from the data. Move that term to logLikelihood.`,
      ["logPrior"],
    );
  if (dataIn("logLikelihood") === undefined)
    throw new InputError(
      "logLikelihood uses no column of the data. Write it for one row, or leave data out.",
      ["logLikelihood"],
    );
  return Object.fromEntries(definitions.filter(([name]) => !ofData.has(name)));
}
