import { InputError, type Path } from "@is/core";
import { Refusal } from "./refusal.js";
import { parseYaml } from "./yaml.js";

const HOW_TO_BEGIN =
  'Begin with a line such as "problem: model/probability". `is list` shows the choices, ' +
  "and `is init` prints a file to start from.";

export interface ProblemFile {
  /** The name of the kind of problem. */
  readonly problem: string;
  /** The other fields. */
  readonly fields: Record<string, unknown>;
  /** Traces an error in the fields to its place in the file. The error is the refusal's `cause`. */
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

/** Parses YAML or JSON. `file` is the name that refusals give it. */
export function parseProblemFile(text: string, file?: string): ProblemFile {
  const parsed = parseYaml(text, file);
  const locate = (cause: InputError): Refusal => {
    const { message, path } = cause;
    const place = { file, span: parsed.spanAt(path), field: formatPath(path) };
    return new Refusal(message, place, { cause });
  };
  if (!parsed.data) throw new Refusal(`The file holds no fields. ${HOW_TO_BEGIN}`, { file });
  const { problem, ...fields } = parsed.data;
  if (typeof problem === "string") return { problem, fields, locate };
  const fault = problem === undefined ? "This field is missing" : "This must be a problem's name";
  throw locate(new InputError(`${fault}. ${HOW_TO_BEGIN}`, ["problem"]));
}
