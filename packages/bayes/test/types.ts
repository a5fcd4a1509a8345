// What the compiler must accept and refuse. Nothing here runs.
import type { Result } from "@is/core";
import { loo, posterior } from "../src/index.js";

const parameters = { mu: { dist: "normal", mean: 0, sd: 1 } } as const;

const fit = await posterior.async({
  parameters,
  define: { centre: ({ mu }: { mu: number }) => mu },
  logLikelihood: async ({ mu }: { mu: number }) => -mu * mu,
});
const { estimates, details } = fit;
export const result: Result = fit;
export const figures: (number | null | undefined)[] = [
  estimates.logEvidence.value,
  estimates["logEvidence@wide"].value,
  estimates["mean@mu"].value,
  estimates["quantile@mu,0.5"].value,
  estimates["priorSensitivity@mu"].value,
  estimates.elpd.value,
  details.proposal.modes,
  details.priors?.wide.ess,
  details.loo?.threshold,
];
// @ts-expect-error: a misspelt estimate
figures.push(estimates.logEvidense.value);
// @ts-expect-error: a misspelt kind of estimate
figures.push(estimates["maen@mu"].value);
// @ts-expect-error: logPrior is a formula
posterior({ parameters, logLikelihood: "mu", logPrior: () => 0 });

posterior({ dimension: 1, logDensity: ([x]) => -x * x });
await posterior.async({ dimension: 1, logDensity: async ([x]) => -x * x });

const left = loo({ draws: { logLikelihood: [new Float64Array(100)] } });
export const scores: (number | null | undefined)[] = [
  left.estimates.pLoo.value,
  left.estimates["difference@b"].value,
  left.details.comparison?.[0].difference,
  left.details.threshold,
];
// @ts-expect-error: a misspelt estimate
figures.push(left.estimates.elpdd.value);
// @ts-expect-error: an analysis has no budget
loo({ draws: {}, samples: 10 });
