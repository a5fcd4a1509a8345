import { internalParameters, type InternalBase, type InternalSpec } from "@is/adaptive";
import { gamma, InputError, normalCdf, normalSurvival } from "@is/core";
import { MONTHS, type FuelModel } from "./input.js";

/** A random input, whose normal scores form a Markov chain over the months (Hesterberg 6.111). */
export interface Driver {
  /** The internal distribution, shaped like the input itself (6.4.4). */
  readonly base: InternalBase;
  readonly correlation: number;
  readonly valueAt: (month: number, score: number) => number;
  /** The standard deviation of its effect on a cold month's shortfall, negative if low values hurt. */
  readonly influence: (month: number) => number;
}

function normalDriver(
  { mean, sd, correlation }: Pick<FuelModel["gasDemand"], "mean" | "sd" | "correlation">,
  effect: (month: number) => number,
): Driver {
  return {
    base: { family: "normal" },
    correlation,
    valueAt: (month, score) => mean[month] + sd[month] * score,
    influence: (month) => effect(month) * sd[month],
  };
}

function hydroDriver({ mean, shape, correlation }: FuelModel["hydro"]): Driver {
  const unit = gamma({ shape, rate: shape });
  return {
    base: { family: "gamma", shape },
    correlation,
    valueAt: (month, score) =>
      mean[month] *
      (score < 0 ? unit.quantile(normalCdf(score)) : unit.upperQuantile(normalSurvival(score))),
    influence: (month) => -mean[month] / Math.sqrt(shape),
  };
}

/** The share of capacity has a density proportional to exp(slope × share) on (0, 1). */
function nuclearDriver({ capacity, slope, correlation }: FuelModel["nuclear"]): Driver {
  const growth = Math.expm1(slope);
  const shareAt = (p: number) => (Math.abs(slope) < 1e-12 ? p : Math.log1p(p * growth) / slope);
  const variance = Math.abs(slope) < 0.01 ? 1 / 12 : slope ** -2 - (2 * Math.sinh(slope / 2)) ** -2;
  return {
    base: { family: "tilted-uniform", shape: slope },
    correlation,
    valueAt: (month, score) => capacity[month] * shareAt(normalCdf(score)),
    influence: (month) => -capacity[month] * Math.sqrt(variance),
  };
}

/** The inputs, in the order that each month draws them. */
export const DRIVERS = ["gasDemand", "electricDemand", "temperature", "hydro", "nuclear"] as const;

export function driversOf(model: FuelModel): Driver[] {
  const { gasDemand, electricDemand, temperature } = model;
  const load = gasDemand.perDegreeDay + electricDemand.perDegreeDay;
  return [
    normalDriver(gasDemand, () => 1),
    normalDriver(electricDemand, () => 1),
    normalDriver(temperature, (month) => -load * temperature.days[month]),
    hydroDriver(model.hydro),
    nuclearDriver(model.nuclear),
  ];
}

/** The tilt of each uniform by rule (6.112) to (6.121), month after month. */
export function tiltsOf(model: FuelModel): InternalSpec[] {
  const drivers = driversOf(model);
  const chains = drivers.flatMap(({ base, correlation, influence }) =>
    MONTHS.map((_, month) => ({
      ...base,
      influence: influence(month),
      correlation: month === 0 ? 0 : correlation,
    })),
  );
  if (chains.every(({ influence }) => influence === 0))
    throw new InputError("Nothing in the model is random. Give a demand an sd above 0.", [
      "gasDemand",
      "sd",
    ]);
  const tilts = internalParameters(chains, { level: model.sampling.level });
  return MONTHS.flatMap((_, month) =>
    drivers.map((_driver, k) => tilts[k * MONTHS.length + month]),
  );
}
