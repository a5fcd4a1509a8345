// Problems of the finance, reliability and bootstrap plugins.
import { logGamma, logNormalCdf, normalCdf, normalQuantile, normalSurvival } from "@is/core";
import { meanOf, norm, sumOf } from "@is/math";
import { listOf, rounded } from "../dice.js";
import { anyOf, atLeast, convolved, nearestCount } from "../exact/counts.js";
import { overNormal } from "../exact/quadrature.js";
import { exponentialPassage } from "../exact/walks.js";
import { roundThreshold, total, type Families } from "../family.js";
import { unlikeParts } from "./systems.js";

export const finance: Families = {
  option(dice) {
    const [rate, volatility, maturity] = [
      dice.between(0, 0.08),
      dice.between(0.1, 0.6),
      dice.scale(0.1, 5),
    ];
    const [sign, isDigital] = [dice.pick([1, -1]), dice.flip()];
    const [spot, sd] = [100, volatility * Math.sqrt(maturity)];
    const median = spot * Math.exp(rate * maturity - sd ** 2 / 2);
    const strike = rounded(median * Math.exp(-sign * sd * normalQuantile(dice.rarity())), 4);
    const d2 = Math.log(median / strike) / sd;
    const digital = Math.exp(-rate * maturity) * normalCdf(sign * d2);
    const payoff = (isDigital ? "digital-" : "") + (sign > 0 ? "call" : "put");
    const price = isDigital
      ? digital
      : sign * (spot * normalCdf(sign * (d2 + sd)) - strike * digital);
    return {
      problem: "finance/option",
      input: { payoff, spot, strike, rate, volatility, maturity },
      truth: { price },
    };
  },

  ruin(dice) {
    const [horizon, premium] = [dice.size(5, 100), dice.between(1.05, 2)];
    const tail = (capital: number): number => exponentialPassage(horizon, premium, capital);
    const capital = roundThreshold(tail, ">", dice.rarity());
    return {
      problem: "finance/ruin",
      input: { capital, premium, horizon, step: { dist: "exponential", rate: 1 }, subtract: true },
      truth: { probability: tail(capital) },
    };
  },

  // Given the factor, the number of defaults among equal obligors is binomial.
  credit(dice) {
    const [n, pd, rho] = [dice.size(20, 150), dice.scale(0.002, 0.05), dice.between(0.05, 0.4)];
    const threshold = normalQuantile(pd);
    const masses = listOf(n + 1, (k) => {
      const logWays = logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
      return overNormal((z) => {
        const score = (threshold + Math.sqrt(rho) * z) / Math.sqrt(1 - rho);
        return Math.exp(logWays + k * logNormalCdf(score) + (n - k) * logNormalCdf(-score));
      });
    });
    const least = nearestCount(masses, dice.rarity());
    return {
      problem: "finance/credit",
      input: {
        portfolio: { pd: listOf(n, () => pd), exposure: listOf(n, () => 1) },
        assetCorrelation: rho,
        thresholds: [least - 0.5],
      },
      truth: { [`tail@${least - 0.5}`]: atLeast(masses, least) },
    };
  },
};

export const reliability: Families = {
  structure(dice) {
    const [count, aim] = [dice.whole(2, 5), dice.rarity()];
    const aims = listOf(count, () => (aim / count) * dice.scale(0.1, 2));
    const { variables, conditions, margins, chances } = unlikeParts(dice, aims);
    const named = (modes: readonly unknown[]): object =>
      Object.fromEntries(modes.map((mode, i) => [`mode${i + 1}`, mode]));
    return {
      problem: "reliability/structure",
      input: { variables, modes: named(conditions) },
      blackBox: { variables, modes: named(margins) },
      truth: { probability: anyOf(chances), "probability@mode1": chances[0] },
    };
  },

  // The rate is the mean over every pattern of the interfering symbols.
  "bit-error"(dice) {
    const echoes = listOf(dice.whole(1, 5), () => dice.between(-0.18, 0.18));
    const channel = [1, ...echoes];
    const levels = listOf(
      2 ** echoes.length,
      (signs) =>
        (1 + total(echoes, (echo, i) => ((signs >> i) & 1 ? echo : -echo))) / norm(channel),
    );
    const rateAt = (db: number): number =>
      meanOf(levels.map((level) => normalSurvival(level * Math.sqrt(2 * 10 ** (db / 10)))));
    const ebN0Db = roundThreshold(rateAt, ">", dice.rarity());
    return {
      problem: "reliability/bit-error",
      input: { modulation: "bpsk", ebN0Db, channel },
      truth: { [`ber@${ebN0Db}`]: rateAt(ebN0Db) },
    };
  },

  // The number of failed components is a birth-and-death chain.
  availability(dice) {
    const [spares, required, crews] = [dice.whole(1, 4), dice.whole(1, 6), dice.whole(1, 3)];
    const components = spares + required;
    function downShare(rate: number): number {
      const masses = [1];
      for (let failed = 0; failed < components; failed++)
        masses.push(
          (masses[failed] * (components - failed) * Math.max(0, rate)) /
            Math.min(crews, failed + 1),
        );
      return atLeast(masses, spares + 1) / sumOf(masses);
    }
    const failureRate = roundThreshold(downShare, "<", dice.rarity());
    return {
      problem: "reliability/availability",
      input: { components, required, crews, failureRate, repairRate: 1 },
      truth: { unavailability: downShare(failureRate) },
    };
  },
};

export const bootstrap: Families = {
  // The rows are whole numbers, so the law of a resample's sum is a convolution.
  "percentile-interval"(dice) {
    const [n, level] = [dice.size(8, 40), dice.pick([0.9, 0.95, 0.99, 0.999])];
    const x = listOf(n, () => dice.size(10, 1000));
    const row = listOf(
      Math.max(...x) + 1,
      (value) => total(x, (each) => Number(each === value)) / n,
    );
    const masses = convolved(listOf(n, () => row));
    function quantile(p: number): number {
      let below = 0;
      return masses.findIndex((mass) => (below += mass) >= p) / n;
    }
    return {
      problem: "bootstrap/interval",
      input: { data: { x }, statistic: "mean", method: "percentile", level },
      truth: { lower: quantile((1 - level) / 2), upper: quantile((1 + level) / 2) },
    };
  },

  "standard-error"(dice) {
    const skew = dice.between(0.3, 1.5);
    const x = listOf(dice.size(8, 200), () => rounded(Math.exp(skew * dice.normal())));
    const centre = meanOf(x);
    return {
      problem: "bootstrap/interval",
      input: { data: { x }, statistic: "mean" },
      truth: { standardError: norm(x.map((value) => value - centre)) / x.length },
    };
  },
};
