// Means with many causes or a rare one, and some that are easy.
import { gamma, logGamma, normalQuantile, normalSurvival } from "@is/core";
import { dot } from "@is/math";
import { listOf, rounded } from "../dice.js";
import { excess, normalDensity, over } from "../exact/quadrature.js";
import { mean, total, written, type Families } from "../family.js";
import { heavyLaw, loadLaw, positiveLaw, STANDARD, tailOf } from "../laws.js";

export const means: Families = {
  "sum-of-hinges"(dice) {
    const [{ spec, exact }, size] = [dice.pick([loadLaw, heavyLaw])(dice), dice.size(2, 80)];
    const t = rounded(exact.upperQuantile(dice.rarity() / size), 4);
    return mean(
      {
        variables: { x: { ...spec, size } },
        formula: `sum(max(x - ${t}, 0))`,
        code: ({ x }) => total(x, (value) => Math.max(value - t, 0)),
      },
      size * excess(tailOf(exact, ">"), t, 1),
    );
  },

  "two-sided-hinge"(dice) {
    const [size, aim, price] = [dice.size(1, 40), dice.rarity(), dice.scale(0.3, 3)];
    const sd = Math.sqrt(size);
    const [high, low] = listOf(2, () => rounded(-sd * normalQuantile(aim * dice.scale(0.2, 1)), 4));
    const beyond = (t: number): number => sd * normalDensity(t / sd) - t * normalSurvival(t / sd);
    return mean(
      {
        variables: { x: { ...STANDARD, size } },
        formula: `max(sum(x) - ${high}, 0) + ${price} * max(-${low} - sum(x), 0)`,
        code: ({ x }) => Math.max(total(x) - high, 0) + price * Math.max(-low - total(x), 0),
      },
      beyond(high) + price * beyond(low),
    );
  },

  "layer-of-a-sum"(dice) {
    const [size, shape] = [dice.size(2, 60), dice.scale(0.5, 4)];
    const sum = gamma({ shape: size * shape, rate: 1 });
    const [t, width] = [rounded(sum.upperQuantile(dice.rarity()), 4), dice.scale(0.5, 10)];
    const above = tailOf(sum, ">");
    return mean(
      {
        variables: { x: { dist: "gamma", shape, rate: 1, size } },
        formula: `clamp(sum(x) - ${t}, 0, ${width})`,
        code: ({ x }) => Math.min(Math.max(total(x) - t, 0), width),
      },
      excess(above, t, 1) - excess(above, t + width, 1),
    );
  },

  "rare-jump"(dice) {
    const [cost, load, aim] = [positiveLaw(dice), loadLaw(dice), dice.rarity()];
    const usual = over(cost.exact, (x) => x);
    const t = rounded(load.exact.upperQuantile(aim), 4);
    const damage = rounded((usual * dice.scale(0.1, 10)) / aim);
    return mean(
      {
        variables: { cost: cost.spec, load: load.spec },
        formula: `cost + ${damage} * (load > ${t})`,
        code: ({ cost, load }) => cost + damage * Number(load > t),
      },
      usual + damage * load.exact.survival(t),
    );
  },

  "ternary-penalty"(dice) {
    const [{ spec, exact }, size, aim] = [positiveLaw(dice), dice.size(1, 12), dice.rarity()];
    const low = rounded(exact.quantile(aim / size), 4);
    const high = rounded(exact.upperQuantile(aim / size), 4);
    const [short, long] = listOf(2, () => rounded((size * dice.scale(0.2, 5)) / aim));
    const [below, above] = [exact.cdf(low), exact.survival(high)];
    return mean(
      {
        variables: { x: { ...spec, size } },
        formula: `sum(x < ${low} ? ${short} : x > ${high} ? ${long} : 1)`,
        code: ({ x }) => total(x, (value) => (value < low ? short : value > high ? long : 1)),
      },
      size * (short * below + long * above + 1 - below - above),
    );
  },

  // Most of the mean comes from about as far out as the problem's rarity.
  "exponential-growth"(dice) {
    const shares = listOf(dice.size(1, 40), () => dice.between(0.2, 1));
    const reach = -normalQuantile(dice.rarity(1e-9)) / 2;
    const weights = shares.map((share) => rounded((reach * share) / Math.hypot(...shares)));
    const isEven = dice.flip();
    const grow = isEven ? "cosh" : "exp";
    return mean(
      {
        variables: { x: { ...STANDARD, size: weights.length } },
        formula: `${grow}(sum(x * ${written(weights)}))`,
        code: ({ x }) => Math[grow](total(x, (value, i) => value * weights[i])),
      },
      Math.exp(dot(weights, weights) / 2),
    );
  },

  "high-moment"(dice) {
    const [size, shape] = [dice.size(1, 20), dice.between(0.6, 1.5)];
    const power = rounded(-shape * dice.between(0.15, 0.35) * Math.log(dice.rarity()));
    return mean(
      {
        variables: { x: { dist: "weibull", shape, scale: 1, size } },
        formula: `sum(x^${power})`,
        code: ({ x }) => total(x, (value) => value ** power),
      },
      size * Math.exp(logGamma(1 + power / shape)),
    );
  },

  "heavy-mean"(dice) {
    const [{ spec, exact }, size] = [heavyLaw(dice), dice.size(1, 30)];
    return mean(
      { variables: { x: { ...spec, size } }, formula: "sum(x)", code: ({ x }) => total(x) },
      size * over(exact, (x) => x),
    );
  },

  "easy-mean"(dice) {
    const [a, b, size] = [positiveLaw(dice), loadLaw(dice), dice.size(1, 30)];
    return mean(
      {
        variables: { x: { ...a.spec, size }, y: b.spec },
        formula: "sum(sqrt(x)) * log1p(y^2)",
        code: ({ x, y }) => total(x, (value) => Math.sqrt(value)) * Math.log1p(y ** 2),
      },
      size * over(a.exact, Math.sqrt) * over(b.exact, (y) => Math.log1p(y ** 2)),
    );
  },
};
