/** The character before a number's fraction. */
export type DecimalMark = "." | ",";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITE = /^(?:inf|infinity|∞)$/i;
const CURRENCY = /\p{Sc}/u;
/** East Asian forms of ASCII. Normalising all of a cell would also turn 10² into 102. */
const FULL_WIDTH = /[！-～]/g;
const LONGEST = 400;

/** A whole part, bare or grouped in threes (or in the Indian way), a fraction and an exponent. */
function pattern(mark: string, otherMark: string): RegExp {
  const threes = String.raw`[1-9]\d{0,2}(?<gap>[${otherMark}\s'’])\d{3}(?:\k<gap>\d{3})*`;
  const indian = mark === "." ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : "";
  return new RegExp(
    String.raw`^(?=[${mark}]?\d)(?<whole>\d*|${threes}${indian})` +
      String.raw`(?:[${mark}](?<fraction>\d*))?(?:[eEdD](?<exponent>[+-]?\d{1,9}))?$`,
  );
}
const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") };

export const currencyOf = (text: string): string | undefined => CURRENCY.exec(text)?.[0];

/** Takes off the sign: before the number, after it, or an accountant's brackets. */
function splitSign(text: string): [sign: number, rest: string] {
  if (text.startsWith("(") && text.endsWith(")")) return [-1, text.slice(1, -1)];
  if (text.startsWith("-")) return [-1, text.slice(1)];
  if (text.endsWith("-")) return [-1, text.slice(0, -1)];
  return [1, text.startsWith("+") ? text.slice(1) : text];
}

/** Digits too large for a double do not mean infinity. */
const finite = (value: number): number => (Number.isFinite(value) ? value : NaN);

/** The number that a cell spells with this decimal mark, or NaN. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (mark === "." || !cell.includes(".")) {
    const plain = mark === "." ? cell : cell.replace(",", ".");
    if (PLAIN.test(plain)) return finite(Number(plain));
  }
  if (cell.length > LONGEST) return NaN;
  const narrow = cell.replace(FULL_WIDTH, (character) => character.normalize("NFKC"));
  const bare = narrow.replace(CURRENCY, "").replace(/[−–]/g, "-").trim().replace(/^'/, "");
  const [sign, unsigned] = splitSign(bare);
  if (INFINITE.test(unsigned)) return sign * Infinity;
  const percent = unsigned.endsWith("%");
  const parts = PATTERNS[mark].exec((percent ? unsigned.slice(0, -1) : unsigned).trim())?.groups;
  if (!parts) return NaN;
  const { whole, fraction = "", exponent = "0" } = parts;
  // Moving the exponent makes 0.07% the very double that 0.0007 is; dividing by 100 does not.
  const power = Number(exponent) - (percent ? 2 : 0);
  return finite(sign * Number(`${whole.replace(/\D/g, "")}.${fraction}e${power}`));
}

/** A cell's number under whichever mark reads it. Good enough to recognise a table's layout. */
export function roughNumber(cell: string | number): number {
  if (typeof cell === "number") return cell;
  const value = parseNumber(cell, ".");
  return Number.isNaN(value) ? parseNumber(cell, ",") : value;
}

export const isNumeric = (cell: string | number): boolean => !Number.isNaN(roughNumber(cell));
