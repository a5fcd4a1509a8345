/** Keys and indices that lead to a place in a problem file or an options object. */
export type Path = readonly (string | number)[];

const BRAND = Symbol.for("@is/core InputError");

/** A fault in what the user gave. The message names the value and the remedy; `path` the place. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly path: Path;

  constructor(message: string, path: Path = []) {
    super(message);
    this.path = path;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** A plugin may bring its own copy of this package, so `instanceof` goes by a shared brand. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== InputError) return super[Symbol.hasInstance](value);
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

/** Runs `action`, and places any input error that it throws under `path`. */
export function within<T>(path: Path, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(error.message, [...path, ...error.path]);
    throw error;
  }
}
