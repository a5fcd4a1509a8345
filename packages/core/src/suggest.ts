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
