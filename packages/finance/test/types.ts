// Compiled, never run: what the compiler accepts and refuses of each call.
import type { Result } from "@is/core";
import { credit, option, ruin } from "../src/index.js";

const priced = option({ payoff: "call", spot: 1, strike: 1, rate: 0, volatility: 1, maturity: 1 });
const book = credit({ portfolio: { pd: [0.1], exposure: [1] }, assetCorrelation: 0 });
const walk = await ruin.async({ capital: 1, step: { dist: "normal", mean: 1, sd: 1 } });
declare const anyName: string;

export const results: Result[] = [priced, book, walk];

export const accepted: (number | null | undefined)[] = [
  priced.estimates.ultima.value,
  priced.estimates[anyName].value,
  priced.details.cells,
  priced.details.slices,
  book.estimates.expectedLoss.value,
  book.estimates["tail@1e+21"].value,
  book.estimates[`es@${0.999}`].value,
  book.details.exceedance[0].probability,
  walk.estimates.probability.value,
  walk.details.theta,
];

export const refused = [
  // @ts-expect-error
  priced.estimates.detla.value,
  // @ts-expect-error
  book.estimates.expectedloss.value,
  // @ts-expect-error
  walk.estimates.ruin.value,
  // @ts-expect-error
  book.details.obligors.length,
];
