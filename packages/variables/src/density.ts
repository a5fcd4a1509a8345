import { InputError, logInto, scratchColumns, type Path, type Points } from "@is/core";
import { compileFormulas, type Scope } from "@is/formula";
import * as z from "zod";

/** A variable's range. An infinite end may be written `"inf"`, `"-inf"` or null. */
export type RangeSpec = readonly [number | string | null, number | string | null];

type Bounds = readonly [number, number];

/** A density that is only a formula, compiled. */
export interface DensityFormula {
  /** Where it is written in the problem file. */
  readonly path: Path;
  readonly cost: number;
  /** The columns of the points that it reads. */
  readonly columns: readonly number[];
  readonly logDensity: (points: Points, out: Float64Array) => void;
  /** Sets outputs that overflow to 0 where the log density is negligible, and refuses them elsewhere. */
  readonly settle: (
    points: Points,
    outputs: { readonly values: Points; readonly paths: readonly Path[] },
    density: { readonly logs: Float64Array; readonly negligible: number },
  ) => void;
}

const INFINITY = /^[+-]?\.?inf(?:inity)?$/i;

/** Infinite ends become null, which survives JSON. One of the wrong sign is left to be refused. */
const endSchema = (infinite: number) =>
  z
    .preprocess(
      (raw) => {
        const isWord = typeof raw === "string" && INFINITY.test(raw);
        const value = isWord ? (raw.startsWith("-") ? -Infinity : Infinity) : raw;
        return value === infinite ? null : value;
      },
      z.number({ error: `Give a number, or ${infinite < 0 ? "-inf" : "inf"}.` }).nullable(),
    )
    .meta({
      anyOf: undefined,
      type: ["number", "null", "string"],
      pattern: "^[+-]?\\.?[iI][nN][fF]",
    });

export const rangeSchema = z.tuple([endSchema(-Infinity), endSchema(Infinity)]);

export function boundsOf([from, to]: RangeSpec, path: Path): Bounds {
  const [low, high] = [Number(from ?? -Infinity), Number(to ?? Infinity)];
  if (low < high) return [low, high];
  throw new InputError(`The range is [${low}, ${high}]. Give the lower end first.`, path);
}

/** Compiles `density`, or else `logDensity`, of the scope's first inputs, whose ranges are `domain`. */
export function compileDensity(
  spec: { readonly density?: string; readonly logDensity?: string },
  scope: Scope,
  domain: readonly Bounds[],
  parent: Path = [],
): DensityFormula {
  const isLog = spec.density === undefined;
  const path = [...parent, isLog ? "logDensity" : "density"];
  const formula = compileFormulas([{ text: (spec.density ?? spec.logDensity)!, path }], scope);
  const scratch = scratchColumns(1);

  const place = (points: Points, i: number): string =>
    domain
      .map((_, j) => `${scope.inputs[j].name} = ${Number(points[j][i].toPrecision(6))}`)
      .join(", ");
  const isOnEdge = (points: Points, i: number): boolean =>
    domain.some(([low, high], j) => !(points[j][i] > low && points[j][i] < high));

  /** The ends of the domain hold no mass, so the formula need not be defined on them. */
  function logDensity(points: Points, out: Float64Array): void {
    const [values] = scratch(out.length);
    formula.evaluate(points, [values]);
    const least = isLog ? -Infinity : 0;
    for (let i = 0; i < values.length; i++) {
      if (values[i] >= least && values[i] < Infinity) continue;
      if (!isOnEdge(points, i)) {
        const remedy =
          values[i] < least
            ? "A density cannot be negative: correct the formula, or narrow the domain."
            : "Narrow the domain or guard the formula; if it overflows, write it as a logDensity.";
        throw new InputError(
          `The formula gives ${values[i]} at ${place(points, i)}. ${remedy}`,
          path,
        );
      }
      values[i] = least;
    }
    if (isLog) out.set(values);
    else logInto(values, out);
  }

  const settle: DensityFormula["settle"] = (points, { values, paths }, { logs, negligible }) =>
    values.forEach((column, k) => {
      for (let i = 0; i < column.length; i++) {
        if (Number.isFinite(column[i])) continue;
        if (logs[i] > negligible)
          throw new InputError(
            `The formula gives ${column[i]} at ${place(points, i)}, where the density is ` +
              "positive. Narrow the domain, or guard the formula, as in x > 0 ? sqrt(x) : 0.",
            paths[k],
          );
        column[i] = 0;
      }
    });

  return { path, cost: formula.cost, columns: formula.formulas[0].columns, logDensity, settle };
}
