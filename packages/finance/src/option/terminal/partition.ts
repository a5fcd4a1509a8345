import { buildPartition, partitionProposal } from "@is/adaptive";
import type { BuiltPartition, Partition } from "@is/adaptive";
import { InputError, scratchColumns, withinPilot } from "@is/core";
import type { Pilot, Rng, Sampler } from "@is/core";
import type { PartitionOptions } from "../input.js";
import { logReturn, normalAt } from "./greeks.js";
import type { Contract } from "./contract.js";
import { FORMULA_REACH, logNormalDensity, payoffFunction, sideOf, termFunction } from "./payoff.js";
import { bendLattice, fillLattice } from "./lattice.js";

/** What the cells divide: z, or as in the thesis the distance in money from the strike (or from 0). */
export type Axis = "normal" | "money";

/** No contract within the limits has mass past this z, unless its strike lies there. */
const REACH = 50;

function axisOf({ market, payoff }: Contract, axis: Axis) {
  const { drift, spread } = logReturn(market);
  const [origin, side] = payoff.kind === "formula" ? [0, 1] : [payoff.strike, sideOf(payoff.kind)];
  const edge = normalAt(market, origin);
  const reach = REACH + (origin > 0 ? Math.max(0, side * edge) : 0);
  const isMoney = axis === "money";
  const inMoney = [0, side > 0 ? Infinity : origin] as const;
  const inNormal = side > 0 ? ([edge, Infinity] as const) : ([-Infinity, edge] as const);
  return {
    domain: isMoney ? inMoney : inNormal,
    fromNormal: (z: number): number =>
      isMoney ? side * (market.spot * Math.exp(drift + spread * z) - origin) : z,
    /** Fills in the z of each point, and the log of the point's risk-neutral density. */
    toNormal(x: Float64Array, z: Float64Array, logDensity: Float64Array): void {
      for (let i = 0; i < x.length; i++) {
        const price = origin + side * x[i];
        z[i] = isMoney ? (Math.log(price / market.spot) - drift) / spread : x[i];
        logDensity[i] = logNormalDensity(z[i]) - (isMoney ? Math.log(spread * price) : 0);
        // The thesis's polynomial tail throws points past the largest double.
        if (Math.abs(z[i]) < reach) continue;
        z[i] = 0;
        logDensity[i] = -Infinity;
      }
    },
  };
}

/** Values of z to look at: a coarse grid, and around every price that the payoff names. */
function landmarks({ market, payoff }: Contract): number[] {
  const grid = Array.from({ length: FORMULA_REACH }, (_, i) => 2 * i + 1 - FORMULA_REACH);
  const written =
    payoff.kind === "formula" ? (payoff.formula.match(/\d*\.?\d+(e[+-]?\d+)?/gi) ?? []) : [];
  const named = [...new Set([market.spot, payoff.strike ?? 0, ...written.map(Number)])]
    .map((price) => normalAt(market, price))
    .filter((z) => Math.abs(z) < FORMULA_REACH)
    .toSorted((a, b) => a - b);
  return [
    ...grid,
    ...named.flatMap((z, i) => [z - 1e-6, z + 1e-6, (z + (named[i + 1] ?? z + 1)) / 2]),
  ];
}

/** Fits one partition to all the quantities (Tanadkithirun, theorem 4.6). */
export function* fitPartition(
  contract: Contract,
  options: PartitionOptions,
  samples: number,
): Pilot<BuiltPartition & { axis: Axis }> {
  const { importance, ...settings } = options;
  const stray = Object.keys(importance ?? {}).find(
    (key) => !contract.quantities.some((name) => name === key),
  );
  if (stray !== undefined)
    throw new InputError(`${stray} is not estimated. Add it to greeks, or remove it here.`, [
      "partition",
      "importance",
      stray,
    ]);
  const chosen = contract.quantities.filter((name) => importance?.[name] !== undefined);
  const quantities = chosen.length > 0 ? chosen : contract.quantities;
  const axis = (settings.width ?? settings.cut ?? settings.tail) === undefined ? "normal" : "money";
  const line = axisOf(contract, axis);
  const pay = payoffFunction(contract.market, contract.payoff);
  const terms = termFunction({ ...contract, quantities });
  const scratch = scratchColumns(2);
  const building = buildPartition.pilot({
    ...settings,
    importance: chosen.length > 0 ? chosen.map((name) => importance?.[name] ?? 1) : undefined,
    domain: line.domain,
    outputs: quantities.length,
    maxEvaluations: Math.floor(
      settings.width === undefined ? Math.min(2000, samples / 4) : samples / 2,
    ),
    hints: landmarks(contract)
      .map(line.fromNormal)
      .filter((x) => x > line.domain[0] && x < line.domain[1]),
    evaluate(x, logDensity, out) {
      const [z, paid] = scratch(x.length);
      line.toNormal(x, z, logDensity);
      pay(z, paid);
      terms(z, paid, out);
    },
  });
  return { ...(yield* withinPilot(axis === "money" ? ["partition"] : [], building)), axis };
}

/**
 * A stream whose batches of uniform numbers are stratified, for a proposal that draws by inversion.
 * It adds their log density to `logDensity`.
 */
function stratify(rng: Rng, logDensity: Float64Array): Rng {
  return {
    fillUniform(out) {
      fillLattice(rng, out);
      bendLattice(rng, out, logDensity);
    },
    fork: (name) => rng.fork(name),
    uniform: () => rng.uniform(),
    normal: () => rng.normal(),
    fillNormal: (...args) => rng.fillNormal(...args),
    fillExponential: (out, mean) => rng.fillExponential(out, mean),
  };
}

/** Draws from a partition: independently, or stratified within blocks of `blockSize`. */
export function partitionSampler(
  contract: Contract,
  partition: Partition,
  axis: Axis,
  blockSize?: number,
): Sampler {
  const proposal = partitionProposal(blockSize ? { ...partition, scheme: "once" } : partition);
  const line = axisOf(contract, axis);
  const pay = payoffFunction(contract.market, contract.payoff);
  const terms = termFunction(contract);
  const scratch = scratchColumns(4);
  return {
    outputs: contract.quantities.map((name) => ({ name })),
    normalization: "partial",
    blockSize,
    cost: 100 + 15 * contract.quantities.length,
    sample(rng, { size, logWeights: [logWeights], outputs }) {
      const [x, z, paid, logProposal] = scratch(size);
      logProposal.fill(0);
      proposal.draw(blockSize ? stratify(rng, logProposal) : rng, [x]);
      proposal.addLogDensity([x], logProposal);
      line.toNormal(x, z, logWeights);
      for (let i = 0; i < size; i++) if (logWeights[i] > -Infinity) logWeights[i] -= logProposal[i];
      pay(z, paid);
      terms(z, paid, outputs);
    },
  };
}
