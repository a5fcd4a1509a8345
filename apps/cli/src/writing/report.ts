import { resolve } from "node:path";
import type { Result, RunState } from "@is/core";
import { recordRun, renderReport } from "@is/report";
import { Refusal, type ProblemFile } from "@is/study";
import { Document, isScalar, visit } from "yaml";
import type { RunFacts } from "../run-facts.js";
import { VERSION } from "../version.js";
import { checkDestination, writeWhole } from "./destination.js";

const FLAG = "--report";

export interface Reporter {
  onState(state: RunState): void;
  write(result: Result): Promise<void>;
}

const quoted = (word: string): string =>
  /^[\w./@:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** Only the flags that the numbers depend on, so never a Redis address. */
function commandOf({ path, flags }: RunFacts, seed: string): string {
  return [
    `is run ${path === "-" ? "problem.yaml" : quoted(path)} --seed ${quoted(seed)}`,
    ...(flags.samples === undefined ? [] : [`--samples ${flags.samples}`]),
    ...(flags.relError === undefined ? [] : [`--rel-error ${flags.relError}`]),
    ...(flags.plugin ?? []).map((source) => `--plugin ${quoted(source)}`),
    ...(flags.allowCode ? ["--allow-code"] : []),
  ].join(" ");
}

/** The file's fields as YAML. Lists of data run along the line. */
function inputOf({ problem, fields }: ProblemFile): string {
  const document = new Document({ problem, ...fields });
  visit(document, { Seq: (_, list) => void (list.flow = list.items.every(isScalar)) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** Checks where the report is to go, before any work is done, and returns what writes it. */
export async function prepareReport(target: string, run: RunFacts): Promise<Reporter> {
  const { file, problem, inputs, requests, flags } = run;
  const refuse = (message: string): Refusal => new Refusal(message, { field: FLAG });
  if ((flags.repeat ?? 1) > 1) throw refuse("A report describes one run. Drop --repeat.");
  if (!/\.html?$/i.test(target))
    throw refuse(`A report is an HTML page; got "${target}". Give a name that ends in .html.`);
  const others = [...requests.map(({ path }) => path), flags.checkpoint];
  if (others.some((other) => other !== undefined && resolve(other) === resolve(target)))
    throw refuse(`${target} is named twice. Give the report a file of its own.`);
  const destination = await checkDestination(target, FLAG, inputs);

  // A user's own code may be slow or have side effects, so a report never calls it.
  const runsCode = flags.allowCode && /"(module|command)":/.test(JSON.stringify(file.fields));
  const recording = "analyse" in problem ? undefined : recordRun(problem, { replay: !runsCode });
  return {
    onState: (state) => recording?.onState(state),
    async write(result) {
      const page = renderReport(result, {
        charts: recording?.charts(result),
        input: inputOf(file),
        command: commandOf(run, result.seed),
        version: VERSION,
      });
      await writeWhole(destination, [page]);
    },
  };
}
