import { largest, norm, scaled, sumOf, type Vector } from "@is/math";
import { toColumns } from "../../columns.js";
import { withTotalShare } from "../../population/mixture.js";
import { centredAt, type Mixture } from "../mixture/component.js";
import { logRatios } from "../mixture/density.js";
import { logTailBeyond } from "../search/modes.js";
import { SETTINGS } from "../settings.js";

const { share: MOST_SHARE, negligibleLogRatio, neglect } = SETTINGS.anchors;

/** log(proposal / ideal) just beyond each mode of an event of this log probability. */
function serviceAt(
  proposal: Mixture,
  modes: readonly Vector[],
  logProbability: number,
): Float64Array {
  const points = modes.map((mode) => scaled(mode, 1 + 0.5 / (norm(mode) * (norm(mode) + 1))));
  return logRatios(proposal, toColumns(points, modes[0].length)).map((log) => log + logProbability);
}

/**
 * Adds a standard normal at each known mode that the fit has lost. A mode with a few per cent of
 * the event gets few of the pilot's hits, so its component can drift away or be pruned.
 */
export function anchored(
  proposal: Mixture,
  modes: readonly Vector[],
  logProbability: number,
): Mixture {
  if (modes.length === 0) return proposal;
  // Corners hold less than their half-spaces, and much alike, so they count against the likeliest.
  const unit = Math.max(logTailBeyond(modes[0]), logProbability);
  const logs = modes.map((mode) => logTailBeyond(mode) - unit);
  const total = Math.max(1, sumOf(logs.map(Math.exp)));
  const service = serviceAt(proposal, modes, logProbability);
  // Nor is a corner's very tip served well, so there only a mode that lags the others is lost.
  const isCornered = logTailBeyond(modes[0]) > logProbability + neglect / 2;
  const usual = isCornered ? Math.min(0, largest(service)) : 0;
  const anchors = modes.flatMap((mode, k) =>
    logs[k] > -negligibleLogRatio && service[k] < usual - neglect
      ? [centredAt(mode, Math.exp(logs[k]) / total + 0.002)]
      : [],
  );
  if (anchors.length === 0) return proposal;
  const share = Math.min(MOST_SHARE, 2 * sumOf(anchors.map((anchor) => anchor.share)));
  return [...withTotalShare(proposal, 1 - share), ...withTotalShare(anchors, share)];
}
