import { InputError, type Path } from "@is/math";

/** Edits between two words, a swap of neighbours counting as one (optimal string alignment). */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, substitution);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], twoBack[j - 2] + 1);
    }
    [twoBack, previous] = [previous, row];
  }
  return previous[b.length];
}

const MOST_LISTED = 24;
const LONGEST_COMPARED = 64;

/** A remedy for an unknown name: the nearest known one, or else the list to choose from. */
export function suggest(name: string, known: Iterable<string>): string {
  const choices = [...known];
  const fold = (word: string): string => word.slice(0, LONGEST_COMPARED).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(fold(name).length / 3)) + 1;
  for (const choice of choices) {
    const distance = editDistance(fold(name), fold(choice));
    if (distance < least) [nearest, least] = [choice, distance];
  }
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (choices.length === 0) return "There are none to choose from.";
  const more = choices.length > MOST_LISTED ? ` and ${choices.length - MOST_LISTED} more` : "";
  return `Choose from ${choices.slice(0, MOST_LISTED).join(", ")}${more}.`;
}

/** The error for a name that is not one of its `kind`, with a remedy. */
export function unknownName(
  kind: string,
  name: string,
  known: Iterable<string>,
  path?: Path,
): InputError {
  return new InputError(`There is no ${kind} "${name}". ${suggest(name, known)}`, path);
}

/** Refuses the first key of `given` that is not known, as it would do nothing. */
export function requireKnown(
  given: object,
  known: readonly string[],
  kind = "option",
  above: Path = [],
): void {
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray !== undefined) throw unknownName(kind, stray, known, [...above, stray]);
}
