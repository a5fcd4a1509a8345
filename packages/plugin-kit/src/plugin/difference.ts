const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

const kindOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

const shown = (value: unknown): string => {
  if (isObject(value)) return kindOf(value);
  return typeof value === "function" ? "a function" : String(value);
};

/** Where two values first differ, in words, or undefined. A missing field equals an undefined one. */
export function difference(a: unknown, b: unknown, place: string): string | undefined {
  if (a === b || Object.is(a, b)) return undefined;
  if (!isObject(a) || !isObject(b) || kindOf(a) !== kindOf(b))
    return `${place} was ${shown(a)}, then ${shown(b)}`;
  if (Object.getPrototypeOf(a) && Object.getPrototypeOf(b)) {
    const [first, second] = [a, b].map((one) => Object.getPrototypeOf(one).constructor?.name);
    if (first !== second) return `${place} was ${first}, then ${second}`;
  }
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    if (a[key] === b[key]) continue;
    const found = difference(a[key], b[key], `${place}.${key}`);
    if (found) return found;
  }
  return undefined;
}
