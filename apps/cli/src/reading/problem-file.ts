import { dirname } from "node:path";
import { InputError, type Path } from "@is/core";
import { Refusal } from "../refusal.js";
import { displayName, readText } from "./text.js";
import { parseYaml } from "./yaml.js";

const MOST_BYTES = 4 * 2 ** 20;

const HOW_TO_BEGIN =
  'Begin with a line such as "problem: model/probability". `is list` shows the choices, ' +
  "and `is init` prints a file to start from.";

export interface ProblemFile {
  /** The name of the kind of problem. */
  readonly problem: string;
  /** The other fields. */
  readonly fields: Record<string, unknown>;
  /** The folder that the names of data files are relative to. */
  readonly folder: string;
  /** Traces an error in the fields to its place in the file. */
  locate(error: InputError): Refusal;
}

function formatPath(path: Path): string {
  const steps = path.map((step) =>
    typeof step === "string" && /^[\p{L}\p{N}_@-]+$/u.test(step)
      ? `.${step}`
      : `[${JSON.stringify(step)}]`,
  );
  return steps.join("").replace(/^\./, "");
}

export function parseProblemFile(text: string, file: string, folder = "."): ProblemFile {
  const parsed = parseYaml(text, file);
  const locate = ({ message, path }: InputError): Refusal =>
    new Refusal(message, { file, span: parsed.spanAt(path), field: formatPath(path) });
  if (!parsed.data) throw new Refusal(`The file holds no fields. ${HOW_TO_BEGIN}`, { file });
  const { problem, ...fields } = parsed.data;
  if (typeof problem === "string") return { problem, fields, folder, locate };
  const fault = problem === undefined ? "This field is missing" : "This must be a problem's name";
  throw locate(new InputError(`${fault}. ${HOW_TO_BEGIN}`, ["problem"]));
}

export async function readProblemFile(path: string): Promise<ProblemFile> {
  return parseProblemFile(await readText(path, MOST_BYTES), displayName(path), dirname(path));
}
