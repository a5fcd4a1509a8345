import { buildGrid, gridProposal, type GridProblem } from "@is/adaptive";
import { BATCH_SIZE, createColumns, createRng, normalSurvival } from "@is/core";
import { scaled } from "../effort.js";
import type { Suite } from "../figure.js";
import { checkAnswer, median, runCommand } from "../measure.js";

const DRAWS = scaled(1e6);

/** Tanadkithirun's example 3.8. The density's constant does not change the proposal. */
const EXAMPLE: GridProblem = {
  domain: Array.from({ length: 4 }, () => [0, Infinity] as const),
  outputs: 1,
  evaluate([a, b, c, d], logDensity, [f]) {
    for (let i = 0; i < f.length; i++) {
      const rational = (a[i] + b[i]) / ((b[i] + 1) ** 5 * (d[i] ** 4 + 1));
      logDensity[i] = Math.log(rational) - (a[i] + 2 * c[i]) ** 2;
      f[i] = a[i] ** 2 * b[i] * c[i] * (d[i] - Math.SQRT1_2);
    }
  },
  width: 0.2,
  tail: [0, 0.5, 0, 0.5].map((shape) => ({ shape, scale: 1 })),
};

const DENSE_DIRECTION = {
  problem: "model/probability",
  variables: { x: { dist: "normal", mean: 0, sd: 1, size: 200 } },
  event: "sum(x) > 4.5 * sqrt(200)",
};

function timed<Value>(work: () => Value): { value: Value; seconds: number } {
  const trial = () => {
    const began = performance.now();
    return { value: work(), seconds: (performance.now() - began) / 1000 };
  };
  return median(trial, ({ seconds }) => seconds);
}

export default {
  title: "Building proposals and drawing from them",
  *measure() {
    const rng = createRng(1);
    const built = timed(() => gridProposal(buildGrid(rng, EXAMPLE).grid));
    const name = "example 3.8's partition of 390,625 cells, built";
    yield { name, value: built.seconds, unit: "s", goal: { atMost: 1 } };

    const points = createColumns(4, BATCH_SIZE);
    const { seconds } = timed(() => {
      for (let drawn = 0; drawn < DRAWS; drawn += BATCH_SIZE) built.value.draw(rng, points);
    });
    yield { name: `  ${DRAWS} draws from it`, value: seconds, unit: "s", goal: { atMost: 0.3 } };

    const run = median(
      () => runCommand(DENSE_DIRECTION, "--samples=50000"),
      ({ wallSeconds }) => wallSeconds,
    );
    checkAnswer("is", run.estimates.probability, normalSurvival(4.5));
    yield {
      name: "200 dimensions, automatic, 50,000 evaluations",
      value: run.wallSeconds,
      unit: "s",
      goal: { atMost: 3 },
    };
  },
} satisfies Suite;
