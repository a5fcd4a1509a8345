"""P(loss > x) in a Gaussian copula by Glasserman and Li's two-step method, vectorised in NumPy.

Arguments: the number of scenarios, a CSV file (id, pd, exposure, loadings), and x. The shift is
found with an exact gradient, the batches stay in cache, exp(θc) is taken once for each distinct
exposure, and the twist is solved in single precision and only as closely as the variance needs.
"""
import json
import sys
import time

try:
    import numpy as np
    from scipy.optimize import minimize
    from scipy.special import ndtr, ndtri
except ImportError as missing:
    print(f"{missing.name} is not installed", file=sys.stderr)
    sys.exit(77)

# Batches of 50 or more took twice as long: the allocator maps each large temporary afresh.
BATCH = 15
MOST_STEPS, LONGEST_STEP = 100, 2.5

batches, threshold = max(int(sys.argv[1]) // BATCH, 1), float(sys.argv[3])
table = np.loadtxt(sys.argv[2], delimiter=",", skiprows=1)
rng = np.random.default_rng(1)

began = time.perf_counter()
table = table[np.argsort(table[:, 2], kind="stable")]
pd, exposure, loadings = table[:, 1], table[:, 2], table[:, 3:]
own = np.sqrt(1 - (loadings**2).sum(axis=1))
slopes, offsets = loadings.T / own, ndtri(pd) / own
sizes, counts = np.unique(exposure, return_counts=True)


def growth(theta):
    return np.repeat(np.exp(np.outer(theta, sizes.astype(theta.dtype))), counts, axis=1)


def twist(p, tolerance):
    """For each row of p, the θ ≥ 0 that raises the mean loss to the threshold: Newton on its log."""
    c, theta = exposure.astype(p.dtype), np.zeros(len(p), p.dtype)
    rows = np.flatnonzero(p @ c < threshold)
    q, longest = p[rows], LONGEST_STEP / sizes[-1]
    for _ in range(MOST_STEPS):
        mean = q @ c
        gap = np.log(threshold / mean)
        theta[rows] += np.clip(gap * mean / ((q - q * q) @ c**2), -longest, longest)
        rows = rows[abs(gap) > tolerance]
        if not rows.size:
            break
        base = p[rows]
        raised = base * growth(theta[rows])
        q = raised / (raised + (1 - base))
    return theta


def negative_log_bound(z):
    score = z @ slopes + offsets
    p = ndtr(score)[None]
    theta = twist(p, 1e-6)
    excess = growth(theta)[0] - 1
    norm = 1 + p[0] * excess
    gradient = slopes @ (excess / norm * np.exp(-(score**2) / 2)) / np.sqrt(2 * np.pi)
    return theta[0] * threshold - np.log(norm).sum() + z @ z / 2, z - gradient


shift = minimize(negative_log_bound, np.ones(len(slopes)), jac=True, tol=1e-3).x
terms = np.empty((batches, BATCH))
for batch in terms:
    z = rng.standard_normal((BATCH, len(shift))) + shift
    p = ndtr(z @ slopes + offsets)
    theta = twist(p.astype(np.float32), 0.1).astype(float)
    raised = p * growth(theta)
    norm = raised + 1 - p
    loss = (rng.random(p.shape) * norm < raised) @ exposure
    log_weight = np.log(norm).sum(axis=1) - theta * loss - z @ shift + shift @ shift / 2
    batch[:] = np.exp(log_weight) * (loss > threshold)
seconds = time.perf_counter() - began

error = terms.std(ddof=1) / terms.size**0.5
print(json.dumps({"label": f"NumPy {np.__version__}", "seconds": seconds, "value": terms.mean(), "stdError": error}))
