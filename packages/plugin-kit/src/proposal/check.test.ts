import { createRng, InputError, type Proposal, type Rng } from "@is/core";
import { describe, expect, it } from "vitest";
import { checkProposal, type ProposalCheckOptions } from "./check.js";

function proposalOf(
  dimension: number,
  draw: (rng: Rng) => number[],
  logDensity: (x: number[]) => number,
): Proposal {
  return {
    dimension,
    normalized: true,
    draw(rng, points) {
      for (let i = 0; i < points[0].length; i++)
        for (const [j, value] of draw(rng).entries()) points[j][i] = value;
    },
    addLogDensity(points, sum) {
      for (let i = 0; i < sum.length; i++) sum[i] += logDensity(points.map((column) => column[i]));
    },
  };
}

const scalar = (draw: (rng: Rng) => number, logDensity: (x: number) => number): Proposal =>
  proposalOf(
    1,
    (rng) => [draw(rng)],
    ([x]) => logDensity(x),
  );

const logPhi = (x: number): number => -(x * x + Math.log(2 * Math.PI)) / 2;
const logHalfPhi = (x: number): number => logPhi(x) + Math.LN2;
const gauss = (rng: Rng): number => rng.normal();
const standard = scalar(gauss, logPhi);
const shifted = scalar(
  (rng) => rng.normal() + 3,
  (x) => logPhi(x - 3),
);

const die = (faces: number, claimed: number): Proposal =>
  scalar(
    (rng) => Math.ceil(faces * rng.uniform()),
    (x) => (Number.isInteger(x) && x >= 1 && x <= claimed ? -Math.log(faces) : -Infinity),
  );

const correlated = (drawn: number, claimed: number): Proposal =>
  proposalOf(
    2,
    (rng) => {
      const x = rng.normal();
      return [x, drawn * x + Math.sqrt(1 - drawn ** 2) * rng.normal()];
    },
    ([x, y]) => {
      const sd = Math.sqrt(1 - claimed ** 2);
      return logPhi(x) + logPhi((y - claimed * x) / sd) - Math.log(sd);
    },
  );

const evenMixture = (...shares: number[]): Proposal => ({
  ...scalar(
    (rng) => rng.normal() + (rng.uniform() < 0.5 ? 3 : 0),
    (x) => Math.log((Math.exp(logPhi(x)) + Math.exp(logPhi(x - 3))) / 2),
  ),
  components: [standard, shifted].map((proposal, k) => ({ share: shares[k], proposal })),
});

const failed = (proposal: Proposal, options: Partial<ProposalCheckOptions> = {}): string[] =>
  checkProposal(proposal, { seed: 1, draws: 10_000, ...options }).failures.map((f) => f.check);

describe("checkProposal", () => {
  const coinAndNormal = proposalOf(
    2,
    (rng) => {
      const coin = Number(rng.uniform() < 0.5);
      return [coin, coin + rng.normal()];
    },
    ([coin, x]) => (coin === 0 || coin === 1 ? logPhi(x - coin) - Math.LN2 : -Infinity),
  );
  it.each([
    ["a normal", standard],
    ["a die", die(6, 6)],
    ["a thin ridge", correlated(0.999, 0.999)],
    ["a mixture", evenMixture(0.5, 0.5)],
    ["discrete and continuous coordinates together", coinAndNormal],
  ])("passes %s", (_, proposal) => expect(failed(proposal)).toEqual([]));

  const ownStream = createRng("not the caller's");
  const overwrites: Proposal = {
    ...standard,
    addLogDensity: ([x], sum) => sum.set(x.map(logPhi)),
  };
  const spoils: Proposal = {
    ...standard,
    addLogDensity(points, sum) {
      standard.addLogDensity(points, sum);
      points[0].fill(0);
    },
  };
  const half = (rng: Rng): number => Math.abs(rng.normal());
  it.each([
    ["its own randomness", "replay", scalar(() => ownStream.normal(), logPhi)],
    ["a draw of density 0", "support", die(7, 6)],
    ["an unfilled column", "support", { ...standard, dimension: 2 }],
    ["an overwritten sum", "density", overwrites],
    ["changed points", "density", spoils],
    ["a missing constant", "fit", scalar(gauss, (x) => (-x * x) / 2)],
    ["a wrong mean", "fit", scalar(gauss, (x) => logPhi(x - 0.2))],
    ["a wrong spread", "fit", scalar((rng) => 1.2 * rng.normal(), logPhi)],
    ["a clipped tail", "fit", scalar((rng) => Math.min(rng.normal(), 2), logPhi)],
    ["density outside the support", "fit", scalar(half, logHalfPhi)],
    ["NaN outside the support", "fit", scalar(half, (x) => (x < 0 ? NaN : logHalfPhi(x)))],
    ["a face that is never drawn", "fit", die(6, 7)],
    ["right margins but wrong dependence", "fit", correlated(0.3, 0)],
    ["shares that do not sum to 1", "components", evenMixture(0.5, 0.6)],
    ["shares that are not the density's", "components", evenMixture(0.3, 0.7)],
  ])("fails %s on %s", (_, check, proposal) => expect(failed(proposal)).toEqual([check]));

  it("catches a wrong constant factor of twice its stated resolution", () => {
    const resolution = checkProposal(standard, { seed: 1 }).resolution ?? NaN;
    expect(resolution).toBeLessThan(0.06);
    const scaled = scalar(gauss, (x) => logPhi(x) + Math.log1p(2 * resolution));
    expect(checkProposal(scaled, { seed: 1 }).passed).toBe(false);
  });

  it("does not pass what it cannot see", () => {
    const width = 1e-5;
    const parabola = proposalOf(
      2,
      (rng) => {
        const x = rng.normal();
        return [x, x * x + width * rng.normal()];
      },
      ([x, y]) => logPhi(x) + logPhi((y - x * x) / width) - Math.log(width),
    );
    expect(failed(parabola)).toEqual(["inconclusive"]);
  });

  it("raises false alarms no more often than stated", () => {
    const seeds = Array.from({ length: 40 }, (_, seed) => seed);
    const options = { draws: 1000, falseAlarmRate: 0.1 };
    const alarms = seeds.filter((seed) => failed(standard, { ...options, seed }).length > 0);
    expect(alarms.length).toBeLessThanOrEqual(4);
  });

  it.each([{ falseAlarmRate: 0 }, { draws: 10 }, { draws: 1e9 }, { discrete: [true, false] }])(
    "refuses %o",
    (options) => expect(() => failed(standard, options)).toThrow(InputError),
  );
});
