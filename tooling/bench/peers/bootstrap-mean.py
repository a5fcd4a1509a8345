"""Repeats the 95% percentile interval for the mean of exponential quantiles with scipy.stats.bootstrap.

The statistic is vectorised, and batches are small enough to stay in cache. Prints the processor time
of a run, the mean upper endpoint, and the root mean square of the two endpoints' standard deviations.
"""
import json
import sys
import time

try:
    import numpy as np
    import scipy
    from scipy.stats import bootstrap
except ImportError:
    print("SciPy is not installed", file=sys.stderr)
    sys.exit(77)

BATCH = 100

rows, resamples, runs = map(int, sys.argv[1:])
data = -np.log((np.arange(rows) + 0.5) / rows)
rng = np.random.default_rng(1)


def interval():
    options = dict(n_resamples=resamples, batch=BATCH, vectorized=True, method="percentile")
    return bootstrap((data,), np.mean, random_state=rng, **options).confidence_interval


interval()
began = time.process_time()
ends = np.array([interval() for _ in range(runs)])
seconds = (time.process_time() - began) / runs

spread = ends.var(axis=0, ddof=1).mean() ** 0.5
label = f"SciPy {scipy.__version__}"
print(json.dumps({"label": label, "seconds": seconds, "value": ends[:, 1].mean(), "stdError": spread}))
