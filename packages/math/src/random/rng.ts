import { InputError } from "../errors.js";
import { loadSeedrandom } from "../generated/libraries.js";
import { kernels, SLOT_SIZE } from "../kernels/module.js";
import { homeOf } from "../kernels/resident.js";

/** Any text or number, or a generator of your own, such as one from `seedrandom`. */
export type Seed = string | number | (() => number);

/** A stream of random numbers. Prefer the `fill` methods: they run in WebAssembly. */
export interface Rng {
  /** An independent stream that depends on this one's seed and name, not on how far it has run. */
  fork(name: string | number): Rng;
  /** Uniform on (0, 1), never 0 or 1. */
  uniform(): number;
  normal(): number;
  fillUniform(out: Float64Array): void;
  fillNormal(out: Float64Array, mean?: number, sd?: number): void;
  /** Never 0. The default mean is 1. */
  fillExponential(out: Float64Array, mean?: number): void;
  /** Gives a function that winds the stream back to where it now is. Every stream of ours has it. */
  mark?(): () => void;
}

/** Single draws come from a buffer of this many, to spread the cost of a kernel call. */
const BUFFERED = 256;

type Variates = "uniforms" | "normals" | "exponentials";

class Stream implements Rng {
  readonly #path: readonly string[];
  #state: Int32Array | undefined;
  readonly #uniforms = new Float64Array(BUFFERED);
  readonly #normals = new Float64Array(BUFFERED);
  #uniformsLeft = 0;
  #normalsLeft = 0;

  constructor(path: readonly string[]) {
    this.#path = path;
  }

  fork(name: string | number): Rng {
    return new Stream([...this.#path, String(name)]);
  }

  uniform(): number {
    if (this.#uniformsLeft === 0) {
      this.fillUniform(this.#uniforms);
      this.#uniformsLeft = BUFFERED;
    }
    return this.#uniforms[--this.#uniformsLeft];
  }

  normal(): number {
    if (this.#normalsLeft === 0) {
      this.fillNormal(this.#normals);
      this.#normalsLeft = BUFFERED;
    }
    return this.#normals[--this.#normalsLeft];
  }

  fillUniform(out: Float64Array): void {
    this.#fill(out, "uniforms", 0, 1);
  }

  fillNormal(out: Float64Array, mean = 0, sd = 1): void {
    this.#fill(out, "normals", mean, sd);
  }

  fillExponential(out: Float64Array, mean = 1): void {
    this.#fill(out, "exponentials", 0, mean);
  }

  mark(): () => void {
    const [state, uniforms, normals] = [
      this.#state?.slice(),
      this.#uniforms.slice(),
      this.#normals.slice(),
    ];
    const left = [this.#uniformsLeft, this.#normalsLeft];
    return () => {
      this.#state = state?.slice();
      this.#uniforms.set(uniforms);
      this.#normals.set(normals);
      [this.#uniformsLeft, this.#normalsLeft] = left;
    };
  }

  #fill(out: Float64Array, kind: Variates, shift: number, scale: number): void {
    const home = homeOf(out);
    const { wasm, slots, state } = home ?? kernels();
    const kernel = wasm[kind];
    this.#state ??= initialState(this.#path);
    state.set(this.#state);
    if (home) kernel(state.byteOffset, out.byteOffset, out.length, shift, scale);
    else
      for (let start = 0; start < out.length; start += SLOT_SIZE) {
        const count = Math.min(SLOT_SIZE, out.length - start);
        kernel(state.byteOffset, slots[0].address, count, shift, scale);
        out.set(slots[0].head(count), start);
      }
    this.#state.set(state);
  }
}

function initialState(path: readonly string[]): Int32Array {
  // seedrandom repeats a short key and keeps 8 bits of each character, so "ab" and "abab" would
  // collide, as would some accented letters. Bracketed, escaped text avoids both.
  const source = loadSeedrandom()(encodeURI(JSON.stringify(path)));
  return Int32Array.from({ length: 32 }, () => source.int32());
}

/** The text that reproduces a seed. A generator gives up two of its numbers for it. */
export function seedText(seed: Seed): string {
  if (typeof seed === "function") return `${seed()}/${seed()}`;
  if (typeof seed === "string" || Number.isFinite(seed)) return String(seed);
  throw new InputError(`The seed is ${seed}. Give any text or a finite number.`, ["seed"]);
}

/** The root stream of a seed. The number 1 and the text "1" are the same seed. */
export function createRng(seed: Seed): Rng {
  return new Stream([seedText(seed)]);
}
