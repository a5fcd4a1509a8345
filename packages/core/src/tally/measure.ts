import { InputError } from "@is/math";
import { kernels } from "@is/math/kernels";
import { NO_MOMENTS, type Moments } from "./moments.js";
import type { TailCollector } from "./tail.js";

const [LOG_WEIGHTS, WEIGHTS, OUTPUTS, TERMS, SPARE] = [0, 1, 2, 3, 4];

/** Terms whose total lies between this and its inverse can be cubed as they are. */
const SAFE = 1e50;

/** Loads up to a slot of log weights for `measureOutput`, and returns their scale. */
export function loadWeights(logWeights: Float64Array, tail: TailCollector): number {
  const { wasm, slots } = kernels();
  const count = logWeights.length;
  slots[LOG_WEIGHTS].numbers.set(logWeights);
  const scale = wasm.peak(slots[LOG_WEIGHTS].address, count);
  if (!(scale < Infinity))
    throw new InputError(
      `A log weight is ${scale}. Check that the target's density is a number everywhere, and ` +
        "that the proposal's is finite and above 0 wherever it draws.",
    );
  slots[WEIGHTS].numbers.set(logWeights);
  wasm.exp(slots[WEIGHTS].address, count, scale === -Infinity ? 0 : scale);
  tail.add(slots[WEIGHTS], count, scale, slots[SPARE]);
  return scale;
}

interface Terms {
  readonly outputScale: number;
  readonly absolute: number;
  readonly logSquares: number;
}

/** Forms the terms through logs, for when weight × output leaves the range of doubles. */
function termsThroughLogs(name: string, outputs: Float64Array, weightScale: number): Terms {
  const { slots } = kernels();
  const terms = slots[TERMS].numbers;
  const logWeights = slots[LOG_WEIGHTS].numbers;
  let outputScale = -Infinity;
  let squareScale = -Infinity;
  for (const [i, output] of outputs.entries()) {
    terms[i] = -Infinity;
    // Where the target is impossible, the output need not be defined.
    if (logWeights[i] === -Infinity) continue;
    if (!Number.isFinite(output))
      throw new InputError(
        `The output "${name}" is ${output} at a point that the target can reach. ` +
          "Make it a finite number everywhere.",
      );
    const logOutput = Math.log(Math.abs(output));
    terms[i] = logWeights[i] - weightScale + logOutput;
    outputScale = Math.max(outputScale, terms[i]);
    squareScale = Math.max(squareScale, terms[i] + logOutput);
  }
  let absolute = 0;
  let squares = 0;
  for (const [i, output] of outputs.entries()) {
    const logTerm = terms[i];
    terms[i] = 0;
    if (logTerm === -Infinity) continue;
    terms[i] = Math.sign(output) * Math.exp(logTerm - outputScale);
    absolute += Math.abs(terms[i]);
    squares += Math.exp(logTerm + Math.log(Math.abs(output)) - squareScale);
  }
  return { outputScale, absolute, logSquares: squareScale + Math.log(squares) };
}

/** The moments of an output that is 0 throughout, from those of another with the same weights. */
function ofZeros({ count, weightScale, meanWeight, spread, uuu }: Moments): Moments {
  return { ...NO_MOMENTS, count, weightScale, meanWeight, spread, uuu, least: 0, most: 0 };
}

/** The moments of one output under the weights last loaded. `previous` is another's, if any. */
export function measureOutput(
  name: string,
  outputs: Float64Array,
  weightScale: number,
  tail: TailCollector,
  previous?: Moments,
): Moments {
  const count = outputs.length;
  if (weightScale === -Infinity) return { ...NO_MOMENTS, count };
  const { wasm, slots } = kernels();
  const [logWeights, weights, values, terms, spare] = slots;
  const sums = spare.numbers;
  slots[OUTPUTS].numbers.set(outputs);
  if (previous && wasm.allZero(values.address, count)) return ofZeros(previous);
  wasm.weigh(
    logWeights.address,
    weights.address,
    values.address,
    terms.address,
    count,
    spare.address,
  );
  const [hitWeight, hits, least, most] = [sums[2], sums[3], sums[4], sums[5]];
  const ordinary = hits === 0 ? sums[0] === 0 : sums[0] > 1 / SAFE && sums[0] < SAFE;
  const { outputScale, absolute, logSquares } = ordinary
    ? { outputScale: hits > 0 ? 0 : -Infinity, absolute: sums[0], logSquares: Math.log(sums[1]) }
    : termsThroughLogs(name, outputs, weightScale);
  tail.add(terms, count, weightScale + outputScale, spare);

  wasm.regress(weights.address, terms.address, count, spare.address);
  const spread = Math.sqrt(sums[2]);
  const unit = spread > 0 ? 1 / spread : 0;
  return {
    count,
    weightScale,
    outputScale,
    meanWeight: sums[0],
    meanTerm: sums[1],
    spread,
    along: sums[3] * spread,
    ee: sums[4],
    uuu: sums[5] * unit * unit * unit,
    uue: sums[6] * unit * unit,
    uee: sums[7] * unit,
    eee: sums[8],
    absolute,
    logSquares,
    hits,
    hitWeight,
    least,
    most,
  };
}
