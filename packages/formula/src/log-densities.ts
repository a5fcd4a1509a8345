/** A function written in the language itself, so that its parts are shared and folded like any others. */
export interface Template {
  readonly parameters: readonly string[];
  readonly body: string;
}

// Checks are added terms, not branches around the whole: those on data alone are then computed once.
const valid = (condition: string): string => `(${condition} ? 0 : 0 / 0)`;
const whole = (k: string): string => valid(`${k} >= 0 and ${k} == floor(${k})`);
/** A product in which 0 × ∞ is 0. */
const times = (a: string, b: string): string => `(${a} == 0 ? 0 : (${a}) * ${b})`;

const Z = "((y - mu) / s)";
const SCALE = `(${valid("s > 0")} - log(s))`;
const CHOOSE = `(logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1))`;
const binomial = (logP: string, logQ: string): string =>
  `(k > n ? -inf : ${CHOOSE} + ${times("k", logP)} + ${times("n - k", logQ)}) + (${whole("k")} + ${whole("n")})`;

// Past 1e5 a difference of log gammas cancels, and Stirling's series takes over.
const T_PEAK = `(nu > 1e5 ? -0.25 / nu - log(2 * pi) / 2 : logGamma((nu + 1) / 2) - logGamma(nu / 2) - log(nu * pi) / 2)`;
/** log(Γ(k + r) / (Γ(r) rᵏ)). */
const RISING = `(r > 1e5 ? (k + r - 0.5) * log1p(k / r) - k + (1 / (k + r) - 1 / r) / 12 : logGamma(k + r) - logGamma(r) - k * log(r))`;
const negativeBinomial = (mean: string): string =>
  `${RISING} + ${times("k", `log(${mean})`)} - (k + r) * log1p(${mean} / r) + (${whole("k")} - logGamma(k + 1)) + ${valid(`r > 0 and ${mean} >= 0`)}`;

/** Names and the order of arguments are Stan's. Every constant is kept, as the evidence needs them. */
const BODIES: Readonly<Record<string, string>> = {
  "normal_lpdf y mu s": `-0.5 * ${Z}^2 + (${SCALE} - log(2 * pi) / 2)`,
  "student_t_lpdf y nu mu s": `${T_PEAK} + ${SCALE} + ${valid("nu > 0")} - (nu + 1) / 2 * log1p(${Z}^2 / nu)`,
  "cauchy_lpdf y mu s": `${SCALE} - log(pi) - log(1 + ${Z}^2)`,
  "lognormal_lpdf y mu s": `(y <= 0 ? -inf : -0.5 * ((log(y) - mu) / s)^2 - log(y)) + (${SCALE} - log(2 * pi) / 2)`,
  "exponential_lpdf y r": `(y < 0 ? -inf : 0) - r * y + (log(r) + ${valid("r > 0")})`,
  "gamma_lpdf y a r": `(y < 0 ? -inf : ${times("a - 1", "log(y)")} - r * y) + (a * log(r) - logGamma(a) + ${valid("a > 0 and r > 0")})`,
  "beta_lpdf y a b": `(y < 0 or y > 1 ? -inf : ${times("a - 1", "log(y)")} + ${times("b - 1", "log1p(-y)")}) + (logGamma(a + b) - logGamma(a) - logGamma(b) + ${valid("a > 0 and b > 0")})`,
  "weibull_lpdf y a s": `(y < 0 ? -inf : ${times("a - 1", "(log(y) - log(s))")} - exp(a * (log(y) - log(s)))) + (log(a) + ${SCALE} + ${valid("a > 0")})`,
  "bernoulli_lpmf k p": `(k == 1 ? log(p) : log1p(-p)) + ${valid("k == 0 or k == 1")} + ${valid("0 <= p <= 1")}`,
  "bernoulli_logit_lpmf k z": `-softplus((1 - 2 * k + ${valid("k == 0 or k == 1")}) * z)`,
  "binomial_lpmf k n p": `${binomial("log(p)", "log1p(-p)")} + ${valid("0 <= p <= 1")}`,
  "binomial_logit_lpmf k n z": binomial("-softplus(-z)", "-softplus(z)"),
  "poisson_lpmf k r": `${times("k", "log(r)")} - r + (${whole("k")} - logGamma(k + 1)) + ${valid("r >= 0")}`,
  "poisson_log_lpmf k z": `${times("k", "z")} - exp(z) + (${whole("k")} - logGamma(k + 1))`,
  "neg_binomial_lpmf k r b": negativeBinomial("(r / b)"),
  "neg_binomial_2_lpmf k mu r": negativeBinomial("mu"),
};

const camelCase = (name: string): string =>
  name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

export const LOG_DENSITIES: ReadonlyMap<string, Template> = new Map(
  Object.entries(BODIES).flatMap(([signature, body]) => {
    const [name, ...parameters] = signature.split(" ");
    return [camelCase(name), name].map((alias) => [alias, { parameters, body }] as const);
  }),
);
