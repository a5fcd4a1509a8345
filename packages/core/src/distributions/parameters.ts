import { InputError } from "@is/math";

/** Throws unless `value` is a number that passes `test`; `wanted` says in words what would. */
export function requireNumber(
  name: string,
  value: unknown,
  wanted: string,
  test: (value: number) => boolean,
): void {
  if (typeof value === "number" && test(value)) return;
  const shown = typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing");
  throw new InputError(`${name} must be ${wanted}; got ${shown}.`, [name]);
}

function requireEach(wanted: string, test: (value: number) => boolean) {
  return (parameters: Readonly<Record<string, unknown>>): void => {
    for (const [name, value] of Object.entries(parameters))
      requireNumber(name, value, wanted, test);
  };
}

export const requireFinite = requireEach("a finite number", Number.isFinite);
/** Past these limits, a reciprocal or an ordinary draw would overflow. */
export const requirePositive = requireEach(
  "a positive number (from 1e-300 to 1e300)",
  (x) => x >= 1e-300 && x <= 1e300,
);
export const requireChance = requireEach("a probability from 0 to 1", (p) => p >= 0 && p <= 1);

/** Throws unless `min` and `max` bound an interval of finite, positive length. */
export function requireInterval(min: number, max: number): void {
  requireFinite({ min, max });
  requireNumber(
    "max",
    max,
    `above min (${min}) by a finite amount`,
    () => max > min && max - min < Infinity,
  );
}

/** Whether `options` uses the `second` of two sets of parameters. Refuses a mix of the two. */
export function usesSecondForm(options: object, first: string[], second: string[]): boolean {
  const given = new Map(Object.entries(options).filter(([, value]) => value !== undefined));
  const [one, other] = [first, second].map((names) => names.find((name) => given.has(name)));
  if (one === undefined || other === undefined) return other !== undefined;
  throw new InputError(
    `${other} (${given.get(other)}) cannot go with ${one} (${given.get(one)}). ` +
      `Give either ${first.join(" and ")} or ${second.join(" and ")}.`,
    [other],
  );
}

/** Throws unless `list` holds one or more numbers that all pass `test`. */
export function requireList(
  name: string,
  list: readonly number[],
  wanted: string,
  test: (value: number) => boolean,
): void {
  if (!(Array.isArray(list) || ArrayBuffer.isView(list)) || list.length === 0) {
    throw new InputError(
      `${name} must be a list of numbers; got ${JSON.stringify(list) ?? "nothing"}.`,
      [name],
    );
  }
  const k = list.findIndex((value) => typeof value !== "number" || !test(value));
  if (k >= 0)
    throw new InputError(`Each entry of ${name} must be ${wanted}; got ${list[k]}.`, [name, k]);
}
