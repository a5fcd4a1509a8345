import { linkSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { is, resultsOf } from "./command.js";

const folder = mkdtempSync(join(tmpdir(), "is-writing-"));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name) => join(folder, name);
const RUN = ["run", "examples/given-proposal.yaml", "--samples=5000", "--seed=1", "--json"];

it("writes draws that read back to the same estimate, and never over its inputs", async () => {
  const first = await is([
    ...RUN,
    "--draws",
    at("draws.csv"),
    "--write",
    `drawz=${at("other.csv")}`,
  ]);
  expect(first).toMatchObject({ code: 2, stderr: expect.stringContaining("It offers: draws.") });
  expect(readdirSync(folder)).toEqual(["draws.csv"]);
  const [{ estimates, details }] = resultsOf(first);
  const fields = { problem: "model/weighted-sample", data: "draws.csv", logWeight: "logWeight" };
  writeFileSync(at("back.json"), JSON.stringify({ ...fields, ...details.draws }));
  const [back] = resultsOf(await is(["run", at("back.json"), "--json"]));
  for (const figure of ["value", "stdError"])
    expect(back.estimates.probability[figure] / estimates.probability[figure]).toBeCloseTo(1, 10);

  const before = readFileSync(at("draws.csv"), "utf8");
  linkSync(at("draws.csv"), at("link.csv"));
  const refused = await is(["run", at("back.json"), "--write", `any=${at("link.csv")}`]);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("this run reads it") });
  expect(readFileSync(at("link.csv"), "utf8")).toBe(before);
}, 30_000);

it.each([
  [["--draws", at("missing/draws.csv")], "folder does not exist"],
  [["--draws", at("a.csv"), "--repeat=2"], "Drop --repeat"],
])("refuses %j before the run", async (flags, message) => {
  expect(await is([...RUN, ...flags])).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
