"""Mean square errors of the regression estimate whose slope is fitted within strata.

The designs are those of Hesterberg's tables 6.1 and 6.5. Prints each value and its standard error.
"""
import numpy as np
from scipy.stats import norm

Z, EXPERIMENTS = 2.326, 200_000
rng = np.random.default_rng(1)
for design in [{0: 4, Z: 36}, {0: 20, Z: 20}, {0: 20, Z: 10, -Z: 10}]:
    means = np.repeat(list(design), list(design.values()))
    x = rng.standard_normal((EXPERIMENTS, 40)) + means
    w = 1 / sum(n / 40 * np.exp(m * x - m * m / 2) for m, n in design.items())
    strata = [(means == m, n / (n - 1)) for m, n in design.items()]
    # Centred within strata, and scaled so that sums of products are unbiased covariances.
    centred = np.empty_like(w)
    for rows, factor in strata:
        centred[:, rows] = factor * (w[:, rows] - w[:, rows].mean(1, keepdims=True))
    print(design)
    for name, theta, mu in [("upper", x > Z, norm.sf(Z)), ("mean", x, 0), ("lower", x < -Z, norm.sf(Z))]:
        y = w * theta
        slope = (centred * y).sum(1) / (centred * w).sum(1)
        squares = (y.mean(1) - slope * (w.mean(1) - 1) - mu) ** 2
        print(f"  {name} {squares.mean():.4g} {squares.std() / EXPERIMENTS**0.5:.2g}")
