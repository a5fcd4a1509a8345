import { InputError, parseInput } from "@is/core";
import { tableSchema, type Table } from "@is/tables";
import { mappingSchema } from "@is/variables";
import * as z from "zod";

/** Log likelihoods that are already in memory. */
export interface Columns {
  /** A column for each observation, with a value for each draw. */
  readonly logLikelihood: readonly Float64Array[];
  /** How many Markov chains of one length lie end to end. Without it, draws are independent. */
  readonly chains?: number;
}

export type GivenTable = Table | Readonly<Record<string, ArrayLike<number> | readonly string[]>>;
type GivenDraws = GivenTable | readonly GivenTable[] | Columns;

export interface LooInput<Form = GivenDraws> {
  /** A table with the columns `log_lik.1`…, a table for each chain, or bare columns. */
  readonly draws?: Form;
  /** In place of `draws`: those of each model to compare, on the same observations. */
  readonly models?: Readonly<Record<string, Form>>;
  /** The common name of the columns. The default is `log_lik`. */
  readonly variable?: string;
  /** Rows to drop from the start of each chain whose file does not mark its warm-up. */
  readonly warmUp?: number;
  /** Effective over actual draws, for all observations or each. The default is from the chains. */
  readonly relativeEfficiency?: number | readonly number[];
}

export type Draws = Table | Table[] | Columns;

const column = z.union([
  z.instanceof(Float64Array),
  z.array(z.number()).transform((values) => Float64Array.from(values)),
]);
const columns = z.strictObject({
  logLikelihood: z.array(column).min(1),
  chains: z.int().min(1).optional(),
});

/** The form is chosen first, so that a fault is explained in that form's terms. */
function formOf(raw: unknown): z.ZodType<Draws> {
  if (Array.isArray(raw)) return z.array(tableSchema).min(1);
  return typeof raw === "object" && raw !== null && "logLikelihood" in raw ? columns : tableSchema;
}

const draws = z.transform((input: unknown, context): Draws => {
  try {
    return parseInput(formOf(input), input);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.issues.push({ code: "custom", input, message: error.message, path: [...error.path] });
    return z.NEVER;
  }
});

export const schema: z.ZodType<LooInput<Draws>> = z.strictObject({
  draws: draws.optional(),
  models: mappingSchema(draws).optional(),
  variable: z.string().min(1).optional(),
  warmUp: z.int().min(0).optional(),
  relativeEfficiency: z.union([z.number().positive(), z.array(z.number().positive())]).optional(),
});
