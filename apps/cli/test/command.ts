import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../../..");

/** Starts the built command in the repository's root, with `input` on its standard input. */
export function launch(args, input = "") {
  const child = spawn(process.execPath, ["apps/cli/bin/is.js", ...args], { cwd: ROOT });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  // The command may refuse its input before reading all of it.
  child.stdin.on("error", () => {}).end(input);
  return { child, done: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export const is = (args, input = "") => launch(args, input).done;

export const resultsOf = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
