import {
  betaKernel,
  betaTail,
  gammaKernel,
  gammaTail,
  logNormalCdf,
  normalQuantileOfLog,
} from "@is/math";
import type { Distribution } from "../../contracts/density.js";
import { lift } from "../lifting/define.js";
import type { ScalarDefinition } from "../lifting/definition.js";
import { requireChance, requireNumber } from "../parameters.js";

/** The largest n or rate. Beyond it, doubles leave too few digits to place a count. */
const LARGEST = 1e12;
/** Above this standard deviation an expansion is used in place of a table. */
const TABLE_UP_TO = 2000;
/** Log probabilities of counts below this are remembered. */
const REMEMBERED = 4096;

/** `lean` is the third cumulant over the variance. */
function counting(
  definition: ScalarDefinition,
  mean: number,
  sd: number,
  lean: number,
): Distribution {
  /** Cornish–Fisher: the count at normal score z is this, rounded up, to within O(z³/sd). */
  const expansion = (z: number): number => mean + sd * z + (lean * (z * z - 1)) / 6 - 0.5;
  let known: Float64Array | undefined;
  const lifted = lift({
    ...definition,
    discrete: true,
    logPdf(k) {
      if (k >= REMEMBERED) return definition.logPdf(k);
      known ??= new Float64Array(Math.min(REMEMBERED, definition.support[1] + 1));
      return (known[k] ||= definition.logPdf(k));
    },
    guess: (logP, upper) => expansion(normalQuantileOfLog(logP) * (upper ? -1 : 1)),
  });
  if (sd <= TABLE_UP_TO) return lifted;

  // As in Giles (2016), ACM TOMS 42(1): search only when the expansion's error could change the count.
  function fromNormal(normals: Float64Array, out: Float64Array): void {
    for (let i = 0; i < normals.length; i++) {
      const z = normals[i];
      const x = expansion(z);
      const count = Math.ceil(x);
      const doubt = (1 + Math.abs(z * z * z)) / (4 * sd) + 1e-15 * mean;
      if (count - x > doubt && count - x < 1 - doubt) out[i] = count;
      else out[i] = Number.isNaN(z) ? z : lifted.invertLogTail(logNormalCdf(-Math.abs(z)), z > 0);
    }
  }
  return {
    ...lifted,
    fromNormal,
    draw(rng, [out]) {
      rng.fillNormal(out);
      fromNormal(out, out);
    },
  };
}

/** The number of successes in `n` trials, each with probability `p`. */
export function binomial({ n, p }: { n: number; p: number }): Distribution {
  requireNumber(
    "n",
    n,
    "a whole number from 0 to 1e12",
    () => Number.isInteger(n) && n >= 0 && n <= LARGEST,
  );
  requireChance({ p });
  const q = 1 - p;
  const definition: ScalarDefinition = {
    family: "binomial",
    parameters: { n, p },
    support: [p === 1 ? n : 0, p === 0 ? 0 : n],
    logPdf(k) {
      if (n === 0) return 0;
      if (k === 0) return n * Math.log1p(-p);
      if (k === n) return n * Math.log(p);
      return betaKernel(k, n - k)(p, q) + Math.log(n / (k * (n - k)));
    },
    logTail: (k, upper) => betaTail(k + 1, n - k)(p, q, !upper),
  };
  return counting(definition, n * p, Math.sqrt(n * p * q), q - p);
}

export function poisson({ rate }: { rate: number }): Distribution {
  requireNumber("rate", rate, "a number from 0 to 1e12", () => rate >= 0 && rate <= LARGEST);
  const definition: ScalarDefinition = {
    family: "poisson",
    parameters: { rate },
    support: [0, rate === 0 ? 0 : Infinity],
    logPdf: (k) => (k === 0 ? -rate : gammaKernel(k)(rate) - Math.log(k)),
    logTail: (k, upper) => gammaTail(k + 1)(rate, !upper),
  };
  return counting(definition, rate, Math.sqrt(rate), 1);
}
