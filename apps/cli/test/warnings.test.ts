// Each package lists its warnings' codes in src/warnings.ts. This holds the docs and tests to them.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./command.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const foldersIn = (group) => readdirSync(join(ROOT, group)).map((name) => `${group}/${name}`);
const isTest = (path) => path.endsWith(".test.ts");

const filesIn = (folder) =>
  existsSync(join(ROOT, folder))
    ? readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
        .filter((path) => path.endsWith(".ts") && !path.includes("generated"))
        .map((path) => `${folder}/${path}`)
    : [];

const packages = await Promise.all(
  foldersIn("packages").map(async (folder) => {
    const catalogue = `${folder}/src/warnings.ts`;
    const sources = filesIn(`${folder}/src`).filter((path) => !isTest(path) && path !== catalogue);
    const { warning } = existsSync(join(ROOT, catalogue))
      ? await import(join(ROOT, catalogue))
      : {};
    return { folder, sources, scopes: warning?.scopes ?? {} };
  }),
);
const codes = [...new Set(packages.flatMap(({ scopes }) => Object.keys(scopes)))].sort();

it("has each code once on the page of warnings, and no other", () => {
  const rows = read("docs/reference/warnings.md").matchAll(/^\| `([a-z\d-]+)` +\|/gm);
  expect(Array.from(rows, ([, code]) => code).sort()).toEqual(codes);
});

it("names each code in some test", () => {
  const tests = [...foldersIn("packages"), ...foldersIn("apps")]
    .flatMap((folder) => [...filesIn(`${folder}/src`), ...filesIn(`${folder}/test`)])
    .filter(isTest)
    .map(read);
  expect(codes.filter((code) => !tests.some((text) => text.includes(`"${code}"`)))).toEqual([]);
});

it("gives a code one scope, whichever package raises it", () => {
  const scopesOf = (code) => new Set(packages.flatMap(({ scopes }) => scopes[code] ?? []));
  expect(codes.filter((code) => scopesOf(code).size > 1)).toEqual([]);
});

it.each(packages)(
  "$folder raises all the codes of its catalogue, and no other",
  ({ sources, scopes }) => {
    const texts = sources.map(read);
    const isRaised = (code) => texts.some((text) => text.includes(`"${code}"`));
    expect(Object.keys(scopes).filter((code) => !isRaised(code))).toEqual([]);
    const byHand = /\bcode: "[a-z-]+",\s+(output|message)|\bwithWarning\(/;
    const isMechanism = (path) => path.endsWith("diagnostics/verdict.ts");
    expect(sources.filter((path, k) => byHand.test(texts[k]) && !isMechanism(path))).toEqual([]);
  },
);
