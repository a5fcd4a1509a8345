import { join } from "node:path";
import { loadProblem } from "@is/runner";
import { openStudy } from "@is/study";
import names from "../src/plugins.json" with { type: "json" };
import { ROOT } from "./command.js";

/** The built-in plugins, from their sources. */
export const plugins = names.map((name) => ({
  name,
  url: join(ROOT, "packages", name, "src/index.ts"),
}));

/** Opens a problem file as the command does, but in this process. */
export const studyOf = (file) =>
  openStudy(file, { plugins: (name) => loadProblem(plugins, name), readFile: file.readFile });
