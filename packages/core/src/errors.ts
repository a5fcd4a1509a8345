/** Keys and indices that lead to a place in a problem file or an options object. */
export type Path = readonly (string | number)[];

/** A fault in what the user gave. The message names the value and the remedy; `path` the place. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly path: Path;

  constructor(message: string, path: Path = []) {
    super(message);
    this.path = path;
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
