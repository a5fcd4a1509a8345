import { expInto, logInto, type Rng } from "@is/math";
import { scratch } from "../scratch.js";

/**
 * Gamma draws by the method of Marsaglia and Tsang (2000), ACM TOMS 26, 363–372. With t = cz, the
 * log chance of acceptance is 3d times the remainder of log(1 + t) after its cubic term. That is at
 * least −t⁴ / (4 min(1, 1 + t)), which gives a squeeze far tighter than the paper's.
 */
export function fillGamma(rng: Rng, out: Float64Array, shape: number, scale: number): void {
  const d = (shape < 1 ? shape + 1 : shape) - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  const [uniforms] = scratch(out.length);
  rng.fillNormal(out);
  rng.fillUniform(uniforms);
  for (let i = 0; i < out.length; i++) {
    let t = c * out[i];
    let u = uniforms[i];
    // The minimum is written without a branch, as the sign of t cannot be predicted.
    while (!((1 - u) * (1 + 0.5 * (t - Math.abs(t))) > 0.75 * d * (t * t) * (t * t))) {
      if (t > -1 && Math.log(u) < 3 * d * (Math.log1p(t) - t * (1 - t * (0.5 - t / 3)))) break;
      t = c * rng.normal();
      u = rng.uniform();
    }
    out[i] = scale * d * (1 + t) * ((1 + t) * (1 + t));
  }
  if (shape >= 1) return;
  // Gamma(a) = Gamma(a + 1) · U^(1/a), from the paper's closing note.
  rng.fillUniform(uniforms);
  logInto(uniforms, uniforms);
  for (let i = 0; i < out.length; i++) uniforms[i] /= shape;
  expInto(uniforms, uniforms);
  for (let i = 0; i < out.length; i++) out[i] *= uniforms[i];
}
