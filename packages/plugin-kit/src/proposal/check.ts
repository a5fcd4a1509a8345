import { createRng, InputError, type Proposal, type Seed } from "@is/core";
import { drawMixed, drawPoints, type Source } from "./batches.js";
import { checkDensity, checkReplay, checkShares, checkSupport } from "./exact.js";
import { testFit } from "./fit.js";
import { fitReference } from "./reference.js";
import { brief, type ProposalFailure, type ProposalReport } from "./report.js";

export interface ProposalCheckOptions {
  readonly seed: Seed;
  /** The most that the chance of failing a sound proposal by luck may be. The default is 1e-6. */
  readonly falseAlarmRate?: number;
  /** Draws to compare with the density. The default is 50,000; four times as many see twice as finely. */
  readonly draws?: number;
  /**
   * Whether coordinates are discrete: one answer for all, or one each. The default is what a
   * distribution says of itself, or else what the draws suggest.
   */
  readonly discrete?: boolean | readonly boolean[];
}

const LEAST_DRAWS = 1000;
const PILOT_DRAWS = 8192;

/** The most draws × dimension. It takes about a gigabyte to compare this many. */
const MOST_NUMBERS = 1e7;

/** A check that would miss a constant factor wrong by this much has shown too little to pass. */
const WORST_RESOLUTION = 0.5;

function readOptions(proposal: Proposal, options: ProposalCheckOptions) {
  const { dimension } = proposal;
  const declared = "discrete" in proposal ? proposal.discrete === true : undefined;
  const { falseAlarmRate = 1e-6, draws = 50_000, discrete = declared } = options;
  if (!Number.isInteger(dimension) || dimension < 1)
    throw new InputError(`Give a whole number of at least 1; got ${dimension}.`, ["dimension"]);
  if (!(falseAlarmRate > 0 && falseAlarmRate < 1))
    throw new InputError(`Give a rate above 0 and below 1; got ${falseAlarmRate}.`, [
      "falseAlarmRate",
    ]);
  const mostDraws = Math.floor(MOST_NUMBERS / dimension);
  if (!Number.isInteger(draws) || draws < LEAST_DRAWS || draws > mostDraws)
    throw new InputError(
      `Give a whole number of draws from ${LEAST_DRAWS} to ${mostDraws}; got ${draws}.`,
      ["draws"],
    );
  const isDiscrete =
    typeof discrete === "object" ? discrete : Array.from({ length: dimension }, () => discrete);
  if (isDiscrete.length !== dimension)
    throw new InputError(
      `Give one answer for each of the ${dimension} coordinates; got ${isDiscrete.length}.`,
      ["discrete"],
    );
  return { falseAlarmRate, draws, isDiscrete };
}

/** The ways to draw. Samplers draw from a mixture's components, and not by its own `draw`. */
function sourcesOf(proposal: Proposal): { check: ProposalFailure["check"]; source: Source }[] {
  const { dimension, components } = proposal;
  const own = { check: "fit", source: proposal } as const;
  if (!components) return [own];
  const source: Source = { dimension, draw: (rng, points) => drawMixed(components, rng, points) };
  return [own, { check: "components", source }];
}

/**
 * Checks that a proposal keeps its contract, from its density and draws alone: a seed replays, no
 * draw has density 0, and the draws follow the density, whose integral is 1. It needs no test runner.
 */
export function checkProposal(proposal: Proposal, options: ProposalCheckOptions): ProposalReport {
  const { falseAlarmRate, draws, isDiscrete } = readOptions(proposal, options);
  const rng = createRng(options.seed);
  const pilot = drawPoints(proposal, rng.fork("pilot"), PILOT_DRAWS);
  const failures = [
    checkReplay(rng, proposal),
    checkSupport(proposal, drawPoints(proposal, rng.fork("support"), draws)) ??
      checkSupport(proposal, pilot) ??
      checkDensity(proposal, pilot),
    checkShares(proposal),
  ].filter((failure) => failure !== undefined);
  if (failures.length > 0) return { passed: false, failures, falseAlarmRate, resolution: null };

  const sources = sourcesOf(proposal);
  const reference = fitReference(pilot, isDiscrete);
  const [{ resolution }] = sources.map(({ check, source }) => {
    const share = falseAlarmRate / sources.length;
    const fit = testFit(rng.fork(check), source, proposal, {
      reference,
      draws,
      falseAlarmRate: share,
    });
    const subject = check === "fit" ? "The draws" : "The components' draws";
    const remedy = "Check the density's formula, constant factor and support against `draw`.";
    if (fit.fault)
      failures.push({ check, message: `${subject} do not fit: ${fit.fault}. ${remedy}` });
    return fit;
  });
  if (failures.length === 0 && (resolution ?? Infinity) > WORST_RESOLUTION)
    failures.push({
      check: "inconclusive",
      message:
        `The resolution is ${resolution === null ? "unknown" : brief(resolution)}, and a pass ` +
        `needs ${WORST_RESOLUTION} or less. Ask for more draws, or check fewer dimensions.`,
    });
  return { passed: failures.length === 0, failures, falseAlarmRate, resolution };
}
