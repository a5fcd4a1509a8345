import { expInto, logInto } from "../../kernels/elementary.js";
import type { Rng } from "../../random/rng.js";
import { scratch } from "../scratch.js";

/** Gamma draws by the method of Marsaglia and Tsang (2000), ACM TOMS 26, 363–372. */
export function fillGamma(rng: Rng, out: Float64Array, shape: number, scale: number): void {
  const d = (shape < 1 ? shape + 1 : shape) - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  const [uniforms] = scratch(out.length);
  rng.fillNormal(out);
  rng.fillUniform(uniforms);
  for (let i = 0; i < out.length; i++) {
    let z = out[i];
    let u = uniforms[i];
    for (;;) {
      const root = 1 + c * z;
      const v = root * root * root;
      const z2 = z * z;
      if (
        v > 0 &&
        (u < 1 - 0.0331 * z2 * z2 || Math.log(u) < 0.5 * z2 + d * (1 - v + Math.log(v)))
      ) {
        out[i] = scale * d * v;
        break;
      }
      z = rng.normal();
      u = rng.uniform();
    }
  }
  if (shape >= 1) return;
  // Gamma(a) = Gamma(a + 1) · U^(1/a), from the paper's closing note.
  rng.fillUniform(uniforms);
  logInto(uniforms, uniforms);
  for (let i = 0; i < out.length; i++) uniforms[i] /= shape;
  expInto(uniforms, uniforms);
  for (let i = 0; i < out.length; i++) out[i] *= uniforms[i];
}
