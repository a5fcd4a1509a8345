// Rare switches beside continuous inputs. Each is set so that both of its states matter.
import { binomial, normalQuantile, normalSurvival, poisson } from "@is/core";
import { sumOf } from "@is/math";
import { listOf, rounded } from "../dice.js";
import { event, passing, total, type Families } from "../family.js";
import { loadLaw, STANDARD } from "../laws.js";

export const switches: Families = {
  "added-faults"(dice) {
    const [aim, { spec, exact }, n] = [dice.rarity(), loadLaw(dice), dice.size(1, 8)];
    const p = rounded(aim ** dice.between(0.4, 0.9) / n);
    const jump = rounded(
      exact.upperQuantile(aim * dice.scale(0.05, 1)) - exact.upperQuantile(aim / (n * p)),
    );
    const faults = binomial({ n, p });
    return passing(
      {
        variables: { x: spec, fault: { dist: "bernoulli", p, size: n } },
        formula: `x + ${jump} * sum(fault)`,
        code: ({ x, fault }) => x + jump * total(fault),
      },
      ">",
      (t) => sumOf(listOf(n + 1, (k) => Math.exp(faults.logPdf(k)) * exact.survival(t - k * jump))),
      aim,
    );
  },

  "rare-regime"(dice) {
    const [aim, size] = [dice.rarity(), dice.size(1, 30)];
    const p = rounded(aim ** dice.between(0.3, 0.7));
    const gain = rounded(normalQuantile(aim * dice.scale(0.05, 1)) / normalQuantile(aim / p / 2));
    const calm = (t: number): number => normalSurvival(t / Math.sqrt(size));
    return passing(
      {
        variables: { x: { ...STANDARD, size }, storm: { dist: "bernoulli", p } },
        formula: `(storm == 1 ? ${gain} : 1) * sum(x)`,
        code: ({ x, storm }) => (storm === 1 ? gain : 1) * total(x),
      },
      ">",
      (t) => (1 - p) * calm(t) + p * calm(t / gain),
      aim,
    );
  },

  "failed-guards"(dice) {
    const [aim, { spec, exact }, n] = [dice.rarity(), loadLaw(dice), dice.whole(2, 4)];
    const p = rounded(aim ** (dice.between(0.4, 0.8) / n));
    const low = rounded(exact.upperQuantile(aim / p ** n / 2), 5);
    const high = rounded(exact.upperQuantile(aim * dice.scale(0.05, 0.5)), 5);
    return event(
      {
        variables: { x: spec, off: { dist: "bernoulli", p, size: n } },
        formula: `x > ${high} or (all(off == 1) and x > ${low})`,
        code: ({ x, off }) => (total(off) === n ? low : high) - x,
      },
      (1 - p ** n) * exact.survival(high) + p ** n * exact.survival(low),
    );
  },

  "poisson-shocks"(dice) {
    const [rate, jump] = [dice.scale(1e-4, 0.3), dice.between(1, 5)];
    const shocks = poisson({ rate });
    return passing(
      {
        variables: { z: STANDARD, shocks: { dist: "poisson", rate } },
        formula: `z + ${jump} * shocks`,
        code: ({ z, shocks }) => z + jump * shocks,
      },
      ">",
      (t) => sumOf(listOf(40, (k) => Math.exp(shocks.logPdf(k)) * normalSurvival(t - k * jump))),
      dice.rarity(),
    );
  },
};
