// Runs the manual. A `js` or `ts` block is a whole program, and a `yaml` block with a `problem`
// field is a whole problem file. One that cannot run alone is fenced `js fragment`, and so on.
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { loadPlugins, loadProblem } from "@is/runner";
import { runStudy } from "@is/study";
import { transformSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import names from "../src/plugins.json" with { type: "json" };
import { ROOT } from "./command.js";
import { anchorsOf, blocksOf, PAGES, relativeLinksOf } from "./markdown.js";

const EXAMPLES = join(ROOT, "examples");
const SAMPLES = 10_000;

const plugins = names.map((name) => ({ name, url: join(ROOT, "packages", name, "src/index.ts") }));
const blocks = PAGES.flatMap(blocksOf);

/** `npm test` runs the blocks that a newcomer meets first, and the sweeps run the others. */
const isIntroductory = ({ place }): boolean =>
  /^(README|docs\/guide\/(getting-started|library))\.md:/.test(place);
const PARTS = [
  { kind: "introductory", some: blocks.filter(isIntroductory), tags: [] },
  { kind: "other", some: blocks.filter((block) => !isIntroductory(block)), tags: ["sweep"] },
];

/** Imports each module it is given, and records what that threw, or null. One process loads the packages once. */
const RUN_EACH = `
  import { writeFileSync } from "node:fs";
  for (const file of process.argv.slice(2)) {
    const fault = await import("./" + file).then(() => null, (error) => error.stack);
    writeFileSync(file + ".json", JSON.stringify(fault));
  }`;

it("spells every fence of code in a way that this test knows", () => {
  const code = blocks.filter(({ fence }) =>
    /^(m?[jt]s|javascript|typescript|ya?ml)\b/i.test(fence),
  );
  expect(code.filter(({ fence }) => !/^(js|ts|yaml)( fragment)?$/.test(fence))).toEqual([]);
});

describe.for(PARTS)("$kind programs", ({ some, tags }) => {
  const programs = some.filter(({ fence }) => fence === "js" || fence === "ts");
  const folder = mkdtempSync(join(tmpdir(), "is-docs-"));
  const moduleOf = (place: string): string => `${place.replace(/\W/g, "-")}.mjs`;

  // A user's project: the built packages under node_modules, and the examples' data files.
  beforeAll(async () => {
    cpSync(EXAMPLES, folder, { recursive: true, filter: (path) => !path.endsWith("node_modules") });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(join(ROOT, "packages"), join(folder, "node_modules/@is"), "junction");
    symlinkSync(join(ROOT, "packages/core/node_modules/zod"), join(folder, "node_modules/zod"));
    writeFileSync(join(folder, "run-each.mjs"), RUN_EACH);
    for (const { place, fence, text } of programs) {
      const source =
        fence === "ts" ? transformSync(text, { loader: "ts", sourcefile: place }).code : text;
      writeFileSync(join(folder, moduleOf(place)), source);
    }
    const args = ["run-each.mjs", ...programs.map(({ place }) => moduleOf(place))];
    await promisify(execFile)(process.execPath, args, { cwd: folder, timeout: 110_000 });
  }, 120_000);
  afterAll(() => rmSync(folder, { recursive: true }));

  it.for(programs)("$place runs", { tags }, ({ place }) => {
    expect(JSON.parse(readFileSync(join(folder, `${moduleOf(place)}.json`), "utf8"))).toBeNull();
  });
});

describe.for(PARTS)("$kind problem files", ({ some, tags }) => {
  const problemFiles = some.filter(
    ({ fence, text }) => fence === "yaml" && /^problem:/m.test(text),
  );
  it.for(problemFiles)("$place gives estimates", { tags }, async ({ place, text }) => {
    const [{ estimates }] = await runStudy(text, {
      fileName: place,
      plugins: (name) => loadProblem(plugins, name),
      readFile: (name) => readFileSync(join(EXAMPLES, name)),
      samples: SAMPLES,
      seed: 1,
    });
    const finite = Object.values(estimates).map(({ value }) => Number.isFinite(value));
    expect(new Set(finite)).toEqual(new Set([true]));
  });
});

describe("pages", () => {
  it.for(PAGES)("%s links only to files and headings that exist", (page) => {
    const broken = relativeLinksOf(page).filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      if (!existsSync(join(ROOT, target))) return true;
      return Boolean(anchor) && target.endsWith(".md") && !anchorsOf(target).includes(anchor);
    });
    expect(broken).toEqual([]);
  });

  it("are all in the manual's index", () => {
    const listed = relativeLinksOf("docs/README.md").map((link) => join("docs", link));
    const unlisted = PAGES.filter((page) => page.startsWith("docs") && !listed.includes(page));
    expect(unlisted).toEqual(["docs/README.md"]);
  });

  it("has one for every problem", async () => {
    const problems = (await loadPlugins(plugins)).flatMap((plugin) => plugin.problems);
    const pages = problems.map(({ name }) => `${name.replace("/", "-")}.md`);
    expect(readdirSync(join(ROOT, "docs/problems")).toSorted()).toEqual(pages.toSorted());
  });
});
