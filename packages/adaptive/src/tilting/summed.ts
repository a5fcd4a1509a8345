import { discrete, InputError, type Distribution } from "@is/core";
import { tiltedProposal, weightedMoments, type Tilt } from "./tilt.js";

/** Terms this far below the largest, in logs, change no sum and would never be drawn. */
const NEGLIGIBLE = 60;
const MAX_TERMS = 200_000;

/** The whole numbers that carry a unimodal law, as a tilted binomial or Poisson is. */
function countsThatMatter(base: Distribution, logTerm: (k: number) => number): number[] {
  const [least, greatest] = base.support;
  const rises = (k: number): boolean => k < greatest && logTerm(k + 1) > logTerm(k);
  const start = least > -Infinity ? least : base.quantile(0.5);
  let [mode, beyond] = [start, start];
  for (let step = 1; rises(beyond); step *= 2) beyond = Math.min(greatest, beyond + step);
  while (mode < beyond && beyond < Number.MAX_SAFE_INTEGER) {
    const middle = mode + Math.floor((beyond - mode) / 2);
    if (rises(middle)) mode = middle + 1;
    else beyond = middle;
  }
  const floor = logTerm(mode) - NEGLIGIBLE;
  const counts = [mode];
  for (const step of [-1, 1])
    for (let k = mode + step; logTerm(k) > floor; k += step)
      if (counts.push(k) > MAX_TERMS)
        throw new InputError(
          `This tilted ${base.family} distribution spreads over more than ${MAX_TERMS} values. ` +
            "Remove its truncation, or use the automatic proposal (method: auto).",
        );
  return counts;
}

/** The tilt of a discrete distribution, term by term. */
export function summedTilt(base: Distribution, theta: number): Tilt {
  const logTerm = (x: number): number => base.logPdf(x) + theta * x;
  const listed = base.parameters.values ?? ("values" in base ? base.values : undefined);
  const values: number[] = Array.isArray(listed) ? listed : countsThatMatter(base, logTerm);
  const { probabilities, ...moments } = weightedMoments(values, values.map(logTerm));
  return {
    ...moments,
    proposal() {
      const table = discrete({ values, probabilities });
      return tiltedProposal(base, theta, moments.cumulant, (rng, out) => table.draw(rng, out));
    },
  };
}
