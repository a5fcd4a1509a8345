import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./command.js";

const FENCED = /^( *)```(.*)\n([^]*?)^\1```$/gm;

export interface Block {
  /** The page and line, as in `docs/guide/library.md:8`. */
  readonly place: string;
  /** What follows the opening backticks, as in `js` or `js fragment`. */
  readonly fence: string;
  readonly text: string;
}

const filesIn = (folder: string): string[] =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((name) =>
    join(folder, name),
  );

const readmesIn = (folder: string): string[] =>
  readdirSync(join(ROOT, folder)).map((name) => join(folder, name, "README.md"));

/** Every page of the manual and each package's README, relative to the repository's root. */
export const PAGES = [
  "README.md",
  ...filesIn("docs"),
  ...["packages", "apps", "tooling"].flatMap(readmesIn),
]
  .filter((page) => page.endsWith(".md"))
  .filter((page) => existsSync(join(ROOT, page)));

const read = (page: string): string => readFileSync(join(ROOT, page), "utf8");
const proseOf = (page: string): string => read(page).replace(FENCED, "");

export function blocksOf(page: string): Block[] {
  return [...read(page).matchAll(FENCED)].map(({ input, index, 2: fence, 3: text }) => ({
    place: `${page}:${input.slice(0, index).split("\n").length}`,
    fence,
    text,
  }));
}

/** The targets of a page's links and images, except those with a scheme such as `https:`. */
export function relativeLinksOf(page: string): string[] {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);
  return targets.filter((target) => !/^[a-z]+:/.test(target));
}

/** The anchors that GitHub gives to a page's headings. */
export function anchorsOf(page: string): string[] {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
