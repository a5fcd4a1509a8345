import { suggest } from "@is/core";
import * as z from "zod";

const PLAIN = ["mean", "variance", "sd", "median", "ratio", "correlation", "slope"] as const;
const NAMES = [...PLAIN, "quantile", "trimmed-mean", "huber"];

const named = z.discriminatedUnion("name", [
  z.strictObject({ name: z.enum(PLAIN) }),
  z.strictObject({ name: z.literal("quantile"), p: z.number().gt(0).lt(1) }),
  z.strictObject({ name: z.literal("trimmed-mean"), trim: z.number().min(0).lt(0.5).default(0.1) }),
  z.strictObject({ name: z.literal("huber"), k: z.number().min(0.1).max(100).default(1.5) }),
]);
const formula = z.strictObject({ formula: z.string() });

/** Which statistic, with every option filled in. */
export type StatisticChoice = z.output<typeof named> | z.output<typeof formula>;
type Written = Exclude<z.input<typeof named>["name"], "quantile"> | z.input<typeof named>;

function fault(written: unknown): string | undefined {
  if (written === "quantile") return "Say which quantile, as in { name: quantile, p: 0.9 }.";
  if (typeof written !== "string" || NAMES.includes(written)) return undefined;
  return written.includes("(")
    ? `Write a formula as { formula: ${JSON.stringify(written)} }.`
    : `Unknown statistic ${JSON.stringify(written)}. ${suggest(written, NAMES)}`;
}

/** Picks the form first, as a union would report the faults of every form at once. */
const statistic = z
  .transform((written: Written | z.input<typeof formula>, context): StatisticChoice => {
    const message = fault(written);
    if (message) {
      context.issues.push({ code: "custom", input: written, message });
      return z.NEVER;
    }
    const fields = typeof written === "string" ? { name: written } : written;
    const isFormula = typeof fields === "object" && fields !== null && "formula" in fields;
    const parsed = (isFormula ? formula : named).safeParse(fields);
    if (parsed.success) return parsed.data;
    for (const issue of parsed.error.issues)
      context.issues.push({
        code: "custom",
        input: written,
        message: issue.message,
        path: issue.path,
      });
    return z.NEVER;
  })
  .meta({
    // The forms, for `is schema`, which cannot see into a transform.
    get anyOf() {
      const forms = z.union([z.enum(NAMES.filter((name) => name !== "quantile")), named, formula]);
      return forms.toJSONSchema({ target: "draft-7", io: "input" }).anyOf;
    },
  });

/** The fields of a problem file that say what is computed, and from which rows. */
export const statisticFields = {
  statistic: statistic.default({ name: "mean" }),
  columns: z.array(z.string()).min(1).optional(),
  group: z.string().optional(),
  compare: z.enum(["difference", "ratio"]).optional(),
  strata: z.string().optional(),
  missing: z.enum(["refuse", "drop"]).default("refuse"),
};

/** Those fields once parsed. */
export type StatisticInput = z.output<z.ZodObject<typeof statisticFields>>;
