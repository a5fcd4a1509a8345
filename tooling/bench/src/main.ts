import { readdirSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { QUICK, TRIALS } from "./effort.js";
import { formatFigure, meetsGoal, type Suite } from "./figure.js";

const folder = new URL("suites/", import.meta.url);
const known = readdirSync(folder)
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice(0, -".js".length))
  .sort();
const asked = process.argv.slice(2).filter((arg) => arg !== "--quick");
const unknown = asked.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from ${known.join(", ")}.`);
  process.exit(2);
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  `${cpus()[0]?.model ?? "Unknown processor"}, ${availableParallelism()} cores, ${memory}`,
);
console.log(`Node ${process.version} on ${process.platform} ${process.arch}`);
console.log(
  QUICK
    ? "Quick: one run, on a small part of the work"
    : `Medians of ${TRIALS} runs, unless a suite says otherwise`,
);

for (const name of asked.length > 0 ? asked : known) {
  const suite: Suite = (await import(new URL(`${name}.js`, folder).href)).default;
  console.log(`\n${name}: ${suite.title}`);
  for await (const figure of suite.measure()) {
    if (typeof figure === "string") {
      console.log(`  ${figure}`);
      continue;
    }
    console.log(formatFigure(figure));
    if (meetsGoal(figure) === false) process.exitCode = 1;
  }
}
