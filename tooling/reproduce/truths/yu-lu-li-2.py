"""Yu, Lu and Li's table 2: the searched bound by simulation, and the printed bounds by Sobol points."""
import numpy as np
from scipy import special, stats

EXPERIMENTS = 200
EDGE = stats.norm.pdf(1)
BETA = 1 / (special.ndtr(1) - 0.5 - EDGE)
bump = lambda x: BETA * (np.exp(-2 * x * x) / np.sqrt(2 * np.pi) - EDGE)


def weights_and_terms(x):
    heights = bump(x)
    q = heights.prod(0)
    f = 0.8 * q + 0.2 * (heights + np.where(abs(x) <= 0.25, -1e-3, 1e-3)).prod(0)
    return 1 / q, f / q


def draw(rng, n):
    x = rng.random(9 * n) - 0.5
    return x[rng.random(9 * n) * bump(0) < bump(x)][: 5 * n].reshape(5, n)


def anderson_darling(means):
    m = len(means)
    z = np.sort(means - means.mean()) / means.std(ddof=1)
    logs = special.log_ndtr(z) + special.log_ndtr(-z[::-1])
    return (-m - np.arange(1, 2 * m, 2) @ logs / m) * (1 + 0.75 / m + 2.25 / m**2)


def search(w, y):
    """The estimate's error and the bound, at the 5% level and then at the 1% level."""
    m = round(len(w) ** 0.5)
    sums, total, found = w.reshape(m, m).sum(1), y.sum(), {}
    for i in np.argsort(-w):
        statistic = anderson_darling(sums)
        for critical in (0.752, 1.035):
            if statistic <= critical:
                found.setdefault(critical, [total / len(w) - 1, w[i]])
        if len(found) == 2:
            return found[0.752], found[1.035]
        sums[i // m] -= w[i]
        total -= y[i]


def show(name, values):
    print(name, f"{values.mean():.4g}, {values.std(ddof=1) / len(values) ** 0.5:.2g}")


for n in (10_000, 40_000, 90_000, 160_000):
    rng = np.random.default_rng(n)
    runs = np.array([search(*weights_and_terms(draw(rng, n))) for _ in range(EXPERIMENTS)])
    for level, (error, bound) in zip(("5%", "1%"), runs.transpose(1, 2, 0)):
        show(f"{n} {level} bias", error)
        show(f"{n} {level} variance", (error - error.mean()) ** 2)
        show(f"{n} {level} bound", bound)

# Over the cube, the bias is minus the integral of f where the weight passes the bound.
bounds, rows = (366, 399, 716, 844, 1087, 1295, 1446, 1741), []
for seed in range(8):
    w, y = weights_and_terms(stats.qmc.Sobol(5, seed=seed).random_base2(20).T - 0.5)
    biases = [-np.mean(y / w * (w > r)) for r in bounds]
    rows.append([(b, np.mean((y - 1) ** 2 / w * (w <= r) + (w > r) / w) - b * b) for b, r in zip(biases, bounds)])
for r, (bias, variance) in zip(bounds, np.array(rows).transpose(1, 2, 0)):
    show(f"bound {r} bias", bias)
    show(f"bound {r} variance per draw", variance)
