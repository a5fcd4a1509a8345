import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./command.js";

const IN_MATH = ["assemblyscript", "is-any-array", "jstat", "ml-matrix", "seedrandom"];

it.each([
  ["packages/math/dist", IN_MATH],
  ["packages/adaptive/dist", ["assemblyscript"]],
  ["apps/cli/dist", [...IN_MATH, "@observablehq/plot", "commander", "d3-array", "yaml", "zod"]],
  ["apps/cli/dist/plugin-template/vendor", [...IN_MATH, "sucrase", "yaml", "zod"]],
])("%s holds the terms of the libraries that it bundles", (folder, libraries) => {
  const text = readFileSync(join(ROOT, folder, "THIRD-PARTY-NOTICES.txt"), "utf8");
  const notices = text.split(/^={100}\n/m).slice(1);
  expect(notices.map((notice) => notice.split(" ")[0])).toEqual(expect.arrayContaining(libraries));
  for (const notice of notices) expect(notice).toMatch(/permission|redistribution/i);
});
