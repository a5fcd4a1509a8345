import type { Path } from "@is/core";
import { isAlias, isMap, isScalar, isSeq, parseDocument } from "yaml";
import type { ParsedNode, Scalar, YAMLMap } from "yaml";
import { Refusal, type Span } from "./refusal.js";

/** What aliases may add to a file, counting values and the characters of text. */
const MOST_EXPANSION = 2_000_000;
const MOST_DEPTH = 64;
const TOO_DEEP = `Lists and mappings nest over ${MOST_DEPTH} levels deep. Flatten them.`;

/** The parser words these faults for programmers. */
const REWORDED = new Map<string, string>([
  ["MULTIPLE_DOCS", "A second document begins here. Keep one problem in each file."],
  ["RESOURCE_EXHAUSTION", TOO_DEEP],
  ["TAB_AS_INDENT", "A tab cannot indent YAML. Use spaces."],
  [
    "BLOCK_AS_IMPLICIT_KEY",
    'A value holds ": " or the next line is indented too far. Put a formula with ": " in quotes.',
  ],
  [
    "TAG_RESOLVE_FAILED",
    'YAML reads "!" as the start of a tag, and this one does not apply. Remove it or quote the value.',
  ],
]);

type Refuse = (message: string, range: readonly number[]) => Refusal;

/** A key as it was written: `1.0`, `true` and `null` are names here. */
const nameOf = (key: Scalar.Parsed): string => key.source;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * Turns nodes into plain data in one pass. The parser's own conversion counts aliases, not what
 * they expand to, and its search for duplicate keys takes quadratic time.
 */
function toData(root: ParsedNode | null, refuse: Refuse): unknown {
  const anchors = new Map<string, { value: unknown; size: number }>();
  let size = 0;
  let expansion = 0;

  function convertMap(map: YAMLMap.Parsed, depth: number): unknown {
    const entries = new Map<string, unknown>();
    const inherited: [string, unknown][] = [];
    for (const { key, value } of map.items) {
      if (!isScalar(key)) throw refuse("A key must be a plain name.", (key ?? map).range);
      const name = nameOf(key);
      if (entries.has(name))
        throw refuse(`The key "${name}" is given twice. Remove or rename one.`, key.range);
      size += name.length;
      const data = convert(value, depth + 1);
      if (name !== "<<" || key.type !== "PLAIN") entries.set(name, data);
      else
        for (const parent of [data].flat()) {
          if (!isRecord(parent)) throw refuse('"<<" merges mappings. Give it one.', key.range);
          for (const entry of Object.entries(parent)) inherited.push(entry);
        }
    }
    for (const [name, data] of inherited) if (!entries.has(name)) entries.set(name, data);
    // This defines properties rather than assigning them, so `__proto__` is a key like any other.
    return Object.fromEntries(entries);
  }

  function convert(node: ParsedNode | null, depth: number): unknown {
    if (node === null) return null;
    if (depth > MOST_DEPTH) throw refuse(TOO_DEEP, node.range);
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (!anchor)
        throw refuse(
          `The alias *${node.source} needs a whole value marked &${node.source} before it.`,
          node.range,
        );
      size += anchor.size;
      expansion += anchor.size;
      if (expansion <= MOST_EXPANSION) return anchor.value;
      throw refuse("Aliases expand this file by over 2 MB. Use fewer of them.", node.range);
    }
    const before = size++;
    let value: unknown;
    if (isMap(node)) value = convertMap(node, depth);
    else if (isSeq(node)) value = node.items.map((item) => convert(item, depth + 1));
    else value = node.value;
    if (typeof value === "string") size += value.length;
    if (node.anchor) anchors.set(node.anchor, { value, size: size - before });
    return value;
  }

  return convert(root, 0);
}

/** The offsets of the entry at `path`, or of the nearest one above it that is in the text. */
function rangeAt(root: ParsedNode | null, path: Path): readonly number[] | undefined {
  let node: ParsedNode | null | undefined = root;
  let range: readonly number[] | undefined;
  for (const step of path) {
    if (isMap(node)) {
      const pair: YAMLMap.Parsed["items"][number] | undefined = node.items.find(
        ({ key }) => isScalar(key) && nameOf(key) === String(step),
      );
      if (pair) range = [pair.key.range[0], (pair.value ?? pair.key).range[1]];
      node = pair?.value;
    } else if (isSeq(node)) {
      node = node.items[Number(step)];
      range = node?.range ?? range;
    } else break;
  }
  return range;
}

export interface Parsed {
  /** The top-level mapping, or undefined if the text holds anything else. */
  readonly data: Record<string, unknown> | undefined;
  spanAt(path: Path): Span | undefined;
}

/** Parses YAML, and so JSON, keeping the position of every value. */
export function parseYaml(text: string, file?: string): Parsed {
  const spanOf = ([start, end]: readonly number[]): Span => ({ text, start, end });
  const refuse: Refuse = (message, range) => new Refusal(message, { file, span: spanOf(range) });
  const { contents, errors, warnings } = parseDocument(text, {
    schema: "core",
    resolveKnownTags: false,
    uniqueKeys: false,
    prettyErrors: false,
  });
  const fault = errors[0] ?? warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
  if (fault) {
    if (text.slice(fault.pos[0], fault.pos[1] + 1).includes("\u00a0"))
      throw refuse("This holds a no-break space. Type a plain space in its place.", fault.pos);
    const general = `${fault.message}. Check the brackets, quotes and indentation up to here.`;
    throw refuse(REWORDED.get(fault.code) ?? general, fault.pos);
  }
  const data = toData(contents, refuse);
  return {
    data: isRecord(data) ? data : undefined,
    spanAt(path) {
      const range = rangeAt(contents, path);
      return range && spanOf(range);
    },
  };
}
