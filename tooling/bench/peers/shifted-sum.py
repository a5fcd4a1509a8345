"""P(sum of 10 standard normals > 13) with each mean shifted by 1.3, as a NumPy expert would write it.

The batches stay in cache, the buffer is reused, and the weight is reduced by hand to a function of the sum.
"""
import json
import sys
import time

try:
    import numpy as np
except ImportError:
    print("NumPy is not installed", file=sys.stderr)
    sys.exit(77)

DIMENSION, SHIFT, THRESHOLD, BATCH = 10, 1.3, 13, 8000

batches = int(sys.argv[1]) // BATCH
rng = np.random.default_rng(1)
normals = np.empty((DIMENSION, BATCH))
total = squares = 0.0

began = time.perf_counter()
for _ in range(batches):
    sums = rng.standard_normal(out=normals).sum(axis=0) + DIMENSION * SHIFT
    terms = np.exp(DIMENSION * SHIFT**2 / 2 - SHIFT * sums) * (sums > THRESHOLD)
    total += terms.sum()
    squares += terms @ terms
seconds = time.perf_counter() - began

count = batches * BATCH
value = total / count
error = ((squares / count - value**2) / (count - 1)) ** 0.5
print(json.dumps({"label": f"NumPy {np.__version__}", "seconds": seconds, "value": value, "stdError": error}))
