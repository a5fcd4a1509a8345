"""Each Greek's variance per draw under the common partition of Tanadkithirun's example 4.7."""
import numpy as np
from scipy import stats

S, K, R, V = 100, 110, 0.05, 0.2
WIDTH, ALPHA, EPSILON = 1.5, 0.01, 0.01


def integrands(x):
    """Discounted payoff × score × density, for a payoff x at a maturity of 1."""
    z = (np.log((x + K) / S) - (R - V * V / 2)) / V
    scores = {
        "delta": z / (S * V),
        "vega": (z * z - 1) / V - z,
        "theta": R - (z * z - 1) / 2 - z * (R - V * V / 2) / V,
        "rho": z / V - 1,
        "gamma": (z * z - z * V - 1) / (S * V) ** 2,
    }
    return {name: np.exp(-R) * x * score * stats.norm.pdf(z) / (V * (x + K)) for name, score in scores.items()}


heights = np.sqrt(sum(g**2 for g in integrands(WIDTH * (np.arange(400) + 0.5)).values()))
tails = heights / ALPHA
cells = 1 + np.argmax(tails / (WIDTH * heights.cumsum() + tails) <= EPSILON)
cut, total = cells * WIDTH, WIDTH * heights[:cells].sum() + tails[cells - 1]

step = WIDTH / 500
x = np.arange(step / 2, 1500, step)
# Our tail stops at 1e100, which leaves 90% of it, and is scaled up to make good.
tail = heights[cells - 1] / (np.maximum(x - cut, 0) + 1) ** (1 + ALPHA) / 0.9
q = np.where(x < cut, heights[np.minimum(x // WIDTH, cells - 1).astype(int)], tail) / total
for name, g in integrands(x).items():
    print(name, step * g.sum(), step * (g * g / q).sum() - (step * g.sum()) ** 2)
