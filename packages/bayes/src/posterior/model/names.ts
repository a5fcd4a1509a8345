import { InputError, type Path } from "@is/core";
import { namesIn } from "@is/formula";

interface Formulas {
  readonly define?: Record<string, string>;
  readonly logLikelihood: string;
  readonly logPrior?: string;
}

/** Each name in the likelihood and the definitions, with a place that mentions it. */
export function mentions({ logLikelihood, define = {} }: Formulas): Map<string, Path> {
  const sources = [
    { text: logLikelihood, path: ["logLikelihood"] },
    ...Object.entries(define).map(([name, text]) => ({ text, path: ["define", name] })),
  ];
  return new Map(
    sources.flatMap((source) => namesIn(source).map((name) => [name, source.path] as const)),
  );
}

/** The definitions that use no column. Checks that the likelihood uses one, and the prior none. */
export function definitionsWithoutData(
  model: Formulas,
  columns: readonly string[],
): Record<string, string> {
  const definitions = Object.entries(model.define ?? {});
  const users = new Map<string, string[]>();
  for (const [name, text] of definitions) {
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
