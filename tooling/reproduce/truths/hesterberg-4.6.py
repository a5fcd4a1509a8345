"""Asymptotic efficiencies for Hesterberg's table 4.6, each with its standard error.

Samples come in equal numbers from the four distributions, and variances are taken within them.
"""
import numpy as np

BATCHES, SIZE = 50, 5000
rng = np.random.default_rng(1)
shape = (SIZE, 20)
phi = lambda x: np.exp(-x * x / 2) / np.sqrt(2 * np.pi)
FAMILIES = {
    "normal": (lambda: rng.standard_normal(shape), phi),
    "Cauchy": (lambda: rng.standard_cauchy(shape) / 2**0.5, lambda x: 2**0.5 / np.pi / (1 + 2 * x * x)),
    "slash": (lambda: rng.standard_normal(shape) / rng.random(shape) / 2,
              lambda x: -phi(0) * np.expm1(-2 * x * x) / (2 * x * x)),
    "contaminated": (lambda: rng.standard_normal(shape) * np.where(rng.random(shape) < 0.1, 3, 1),
                     lambda x: 0.9 * phi(x) + 0.1 * phi(x / 3) / 3),
}


def squared_statistics(x):
    middle = lambda s: (s[..., 9] + s[..., 10]) / 2
    x = np.sort(x)
    median = middle(x)
    distance = np.abs(x - median[..., None])
    distance /= middle(np.sort(distance))[..., None] / 0.6745
    huber = lambda k: np.average(x, axis=-1, weights=np.minimum(1, k / distance))
    return np.array([x.mean(-1), x[..., 2:18].mean(-1), median, huber(2), huber(1)]) ** 2


def batch():
    """Pooled and plain variances, by family, estimator and statistic."""
    x = np.array([draw() for draw, _ in FAMILIES.values()])
    theta = squared_statistics(x)
    densities = np.array([pdf(x).prod(-1) for _, pdf in FAMILIES.values()])
    centre = lambda a: a - a.mean(-1, keepdims=True)
    covariance = lambda a, b: (centre(a) * centre(b)).mean((-2, -1))
    pooled, plain = [], []
    for k, w in enumerate(densities / densities.mean(0)):
        y = w * theta
        constants = [np.zeros(5), y.mean((1, 2)) / w.mean(), covariance(y, w) / covariance(w, w)]
        residuals = [y - c[:, None, None] * w for c in constants]
        pooled.append([covariance(r, r) / 4 for r in residuals])
        plain.append([theta[:, k].var(-1)] * 3)
    return pooled, plain


pooled, plain = np.array([batch() for _ in range(BATCHES)]).swapaxes(0, 1)
ratio = pooled.mean(0) / plain.mean(0)
error = (pooled - ratio * plain).std(0, ddof=1) / BATCHES**0.5 / plain.mean(0)
for k, family in enumerate(FAMILIES):
    for s, statistic in enumerate(["mean", "10% trim", "median", "Huber2", "Huber1"]):
        print(family, statistic, *(f"[{ratio[k, e, s]:.4f}, {error[k, e, s]:.4f}]" for e in range(3)), sep=" | ")
