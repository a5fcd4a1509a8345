import { bayes } from "@is/bayes";
import { bootstrap } from "@is/bootstrap";
import type { Case } from "@is/core";
import { finance } from "@is/finance";
import { model } from "@is/model";
import { checkPlugin } from "@is/plugin-kit";
import { reliability } from "@is/reliability";
import { sequential } from "@is/sequential";
import { describe, expect, it } from "vitest";
import names from "../src/plugins.json" with { type: "json" };

const plugins = [model, sequential, finance, reliability, bootstrap, bayes];

/** All the TNO problems would take too long. These have a curved boundary, a jump and four regions. */
const TNO_SAMPLE = ["tno/RP22", "tno/RP77", "tno/four-branch"];
const isChosen = ({ name }: Case) => !name.startsWith("tno/") || TNO_SAMPLE.includes(name);

it("checks every plugin of the command", () => {
  expect(plugins.map(({ name }) => name)).toEqual(names);
});

describe.each(plugins)("$name", (plugin) => {
  const cases = () => plugin.cases?.().filter(isChosen) ?? [];

  it("has a case for each problem", () => {
    const covered = new Set(cases().map(({ problem }) => problem));
    expect(covered).toEqual(new Set(plugin.problems.map(({ name }) => name)));
  });

  it("passes checkPlugin", { tags: "sweep" }, async () => {
    const report = await checkPlugin({ ...plugin, cases }, { runs: 10 });
    expect(report.failures).toEqual([]);
    expect(report.passed).toBe(true);
  });
});
