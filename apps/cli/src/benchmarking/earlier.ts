import { Refusal } from "@is/study/refusal";
import { decodeText } from "@is/tables/text";
import { readBytes } from "../reading/text.js";
import type { Measurement } from "./measure.js";

/** The format of `is bench --json`. */
export const FORMAT = 1;

const MOST_BYTES = 16 * 2 ** 20;
const REMEDY = "Name a file that `is bench --json` wrote.";

/** The figures of a case that are compared between runs. */
export type Figures = Pick<Measurement, "error" | "evaluations" | "seconds" | "peakMegabytes">;

const isSize = (value: unknown): boolean => typeof value === "number" && value >= 0;

function isCase(row: unknown): row is Figures & { readonly name: string } {
  const { name, error, evaluations, seconds, peakMegabytes } = Object(row) as Partial<Measurement>;
  const sizes = [error === null ? 0 : error, evaluations, seconds, peakMegabytes];
  return typeof name === "string" && sizes.every(isSize);
}

/** The figures in a stored benchmark, by the names of its cases. */
export async function readEarlier(file: string): Promise<Map<string, Figures>> {
  const text = decodeText(await readBytes(file, MOST_BYTES, REMEDY));
  let stored: { format?: unknown; cases?: unknown };
  try {
    stored = Object(JSON.parse(text ?? ""));
  } catch {
    throw new Refusal(`This is not JSON. ${REMEDY}`, { file });
  }
  const { format, cases } = stored;
  if (typeof format === "number" && format > FORMAT)
    throw new Refusal(`This has format ${format}, which needs a newer version of is.`, { file });
  if (format !== FORMAT || !Array.isArray(cases) || !cases.every(isCase))
    throw new Refusal(`This is not a benchmark of format ${FORMAT}. ${REMEDY}`, { file });
  return new Map(
    cases.map(({ name, error, evaluations, seconds, peakMegabytes }) => [
      name,
      { error, evaluations, seconds, peakMegabytes },
    ]),
  );
}
