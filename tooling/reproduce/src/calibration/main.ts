// Measures how honest the verdicts are, on generated problems or on the plugins' chosen cases.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "@is/core";
import { ablate } from "./ablation.js";
import { reportChosen } from "./chosen/report.js";
import { generate } from "./generate.js";
import { optionsOf, type Options } from "./options.js";
import { runProblem, type Row } from "./run.js";
import { describeMiss, figuresBy, figuresOf, tableOf } from "./tabulate.js";

/** Misses are what an ablation is expected to bring, so it lists only errors. */
const isMiss = ({ isSilentMiss, verdict, without }: Row): boolean =>
  (isSilentMiss && !without) || verdict === "error";

function printTables(rows: readonly Row[]): void {
  if (rows.length === 0)
    throw new InputError("Nothing was run. Choose other families, modes or parts.");
  if (rows.some(({ without }) => without))
    return console.log(
      tableOf(
        "Left out",
        figuresBy(rows, ({ without = "" }) => without),
      ),
    );
  const byMode = figuresBy(rows, ({ mode }) => mode).set("all", figuresOf(rows));
  console.log(
    `\n${tableOf(
      "Family",
      figuresBy(rows, ({ family }) => family),
    )}`,
  );
  console.log(`\n${tableOf("Mode", byMode)}`);
}

function runGenerated(options: Extract<Options, { task: "generated" }>): void {
  const { origins, modes, stages, isJson, showsProblems } = options;
  const rows: Row[] = [];
  for (const origin of origins) {
    const generated = generate(origin);
    if (showsProblems && !isJson)
      console.log(JSON.stringify({ problem: generated.problem, ...generated.input }));
    for (const mode of modes)
      for (const row of stages ? ablate(generated, mode, stages) : runProblem(generated, mode)) {
        rows.push(row);
        if (isJson) console.log(JSON.stringify(row));
        else if (isMiss(row)) console.log(describeMiss(row));
      }
  }
  if (!isJson) printTables(rows);
}

function rowsIn(file: string): Row[] {
  const lines = readFileSync(resolve(process.env.INIT_CWD ?? ".", file), "utf8").split("\n");
  // npm prints lines of its own before the rows.
  const rows = lines.filter((line) => line.startsWith('{"seed":'));
  if (rows.length === 0) throw new InputError(`${file} has no rows. Write it with --json.`);
  return rows.map((line) => JSON.parse(line) as Row);
}

try {
  const options = optionsOf(process.argv.slice(2));
  if (options.task === "generated") runGenerated(options);
  else if (options.task === "read") {
    const rows = options.files.flatMap(rowsIn);
    for (const row of rows.filter(isMiss)) console.log(describeMiss(row));
    printTables(rows);
  } else if (!reportChosen(options.groups, options.seeds, options.listsCases)) process.exitCode = 1;
} catch (error) {
  // Node gives a code to an unknown flag or a missing file.
  if (!(error instanceof InputError || (error instanceof Error && "code" in error))) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
