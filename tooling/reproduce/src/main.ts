import { parseArgs } from "node:util";
import { loadTable, reproduce, tableNames } from "./catalogue.js";
import { hasFailed, type Judged } from "./judge.js";
import { formatSummary, formatTable } from "./report.js";

const USAGE = `Usage: npm run reproduce -- [--quick] [--seed TEXT] [NAME...]
A NAME picks the tables whose names contain it:
${tableNames()
  .map((name) => `  ${name}`)
  .join("\n")}`;

function refuse(message: string): never {
  console.error(`${message}\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        quick: { type: "boolean", default: false },
        seed: { type: "string", default: "1" },
        help: { type: "boolean", short: "h" },
      },
    });
  } catch (error) {
    return refuse(error instanceof Error ? error.message : String(error));
  }
}

function chosenTables(filters: readonly string[]): string[] {
  const names = tableNames();
  const picks = (filter: string, name: string) => name.includes(filter.toLowerCase());
  for (const filter of filters)
    if (!names.some((name) => picks(filter, name))) refuse(`No table matches "${filter}".`);
  return names.filter((name) => filters.length === 0 || filters.some((f) => picks(f, name)));
}

const { values: options, positionals } = readArguments();
if (options.help) console.log(USAGE);
else {
  const all: Judged[] = [];
  for (const name of chosenTables(positionals)) {
    const results = await reproduce(name, options);
    console.log(formatTable(name, await loadTable(name), results));
    all.push(...results);
  }
  console.log(formatSummary(all));
  if (all.some(hasFailed)) process.exitCode = 1;
}
