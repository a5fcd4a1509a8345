import { Command, CommanderError, Option } from "commander";
import { EXIT } from "./exit.js";
import { parseCount, parseDraws, parseRelativeError, parseSeed, parseWrite } from "./flags.js";
import { printFailure } from "./printing/failure.js";
import { printable, withoutLogins } from "./printing/text.js";
import { VERSION } from "./version.js";

const program = new Command("is")
  .description("Importance sampling: rare events and expectations, with honest error bars.")
  .version(VERSION)
  .exitOverride()
  .configureOutput({ outputError: (message, write) => write(printable(withoutLogins(message))) })
  .addHelpText(
    "after",
    "\nTo begin:\n  is init model/probability > problem.yaml\n  is run problem.yaml",
  );

const pluginOption = new Option(
  "--plugin <module>",
  "add a plugin: a path or an installed package (repeatable)",
).argParser((source, earlier: string[] | undefined) => [...(earlier ?? []), source]);
const configOption = new Option("--allow-code", "load the plugins that is.config.json lists");

// Each command is imported when it is called, so none pays for another's start-up.
program
  .command("run")
  .description("solve a problem file")
  .argument("<file>", "a YAML or JSON problem file, or - for standard input")
  .option("--samples <n>", "the most model evaluations, as 20000, 2e4 or 20,000", parseCount)
  .option("--rel-error <r>", "relative standard error to stop at: 0.01 or 1%", parseRelativeError)
  .option("--seed <s>", "any text or number (default: chosen and shown)", parseSeed)
  .option("--threads <n>", "the most threads to use (default: all cores)", parseCount)
  .option("--redis [url]", "sample on the workers of this Redis (default: $IS_REDIS_URL)")
  .option("--wait <seconds>", "how long to wait for Redis or a worker (default: 30)", parseCount)
  .option("--repeat <n>", "make this many independent runs", parseCount)
  .addOption(pluginOption)
  .option("--allow-code", "run the code that the problem file or is.config.json names")
  .option("--json", "print each result as one line of JSON")
  .option("--strict", "exit with code 3 unless every verdict is ok")
  .option("--report <file.html>", "write a page with the answer and its charts")
  .option("--checkpoint <file>", "save the run as it goes, and resume it from there")
  .option("--draws <file.csv>", "write the run's weighted draws", parseDraws)
  .option(
    "--write <name=file.csv>",
    "write a table that the problem offers (repeatable)",
    parseWrite,
  )
  .action(async (file, flags) => {
    process.exitCode = await (await import("./commands/run.js")).run(file, flags);
  });

program
  .command("worker")
  .description("do the sampling of runs that are started with --redis")
  .option("--redis [url]", "the Redis to serve (default: $IS_REDIS_URL)")
  .option("--threads <n>", "the threads to use (default: all cores)", parseCount)
  .addOption(pluginOption)
  .option("--allow-code", "let anyone who can write to that Redis run code here")
  .action(async (flags) => (await import("./commands/worker.js")).worker(flags));

program
  .command("list")
  .description("list the kinds of problem")
  .addOption(pluginOption)
  .addOption(configOption)
  .action(async (flags) => (await import("./commands/list.js")).list(flags));

program
  .command("init")
  .description("print a commented problem file that runs as it is")
  .argument("<problem>", "a name from `is list`")
  .addOption(pluginOption)
  .addOption(configOption)
  .action(async (name, flags) => (await import("./commands/init.js")).init(name, flags));

program
  .command("schema")
  .description("print a JSON Schema of problem files, for an editor")
  .argument("[problem]", "a name from `is list` (default: all)")
  .addOption(pluginOption)
  .addOption(configOption)
  .action(async (name, flags) => (await import("./commands/schema.js")).schema(name, flags));

program
  .command("bench")
  .description("run the cases with known answers that the plugins declare")
  .argument("[plugins...]", "the plugins whose cases to run (default: all)")
  .option("--seed <s>", "any text or number (default: 1)", parseSeed)
  .option("--json", "print the measurements as JSON")
  .option("--compare <file.json>", "compare each case with an earlier --json")
  .addOption(pluginOption)
  .addOption(configOption)
  .action(async (plugins, flags) => {
    process.exitCode = await (await import("./commands/bench.js")).bench(plugins, flags);
  });

program
  .command("new-plugin")
  .description("write a small working plugin package into a new folder")
  .argument("<name>", "the plugin's name, and the folder's")
  .action(async (name) => (await import("./commands/new-plugin.js")).newPlugin(name));

// A reader such as `head` may leave early, and then there is nobody left to work for.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit();
  process.stderr.write(`error: the output could not be written (${error.message}).\n`);
  process.exit(EXIT.failure);
});
// With standard error gone, the results and the exit code still count.
process.stderr.on("error", () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError)
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  else process.exitCode = printFailure(error);
}
