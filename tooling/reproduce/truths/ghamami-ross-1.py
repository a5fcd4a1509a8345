"""The mean correction in each row of Ghamami and Ross's table 1, and the paired difference of row 3."""
import numpy as np

EXPERIMENTS = 4000
for shape, x, draws in [(0.5, 0.1, 5000), (0.3, 0.05, 10_000), (0.2, 20, 10_000)]:
    rng, c = np.random.default_rng(draws + int(10 * shape)), x**shape
    p, found = np.exp(-c), []
    for _ in range(EXPERIMENTS):
        # Y^shape is a standard exponential under the target, and c times one under the proposal.
        e = rng.standard_exponential(draws)
        w, hit = c * np.exp((1 - c) * e), e > 1
        ratio = w @ hit / w.sum()
        found.append([ratio - p, (w / w.sum()) ** 2 @ (hit - ratio), w @ (hit - p) / draws])
    error, shift, control = np.array(found).T
    # The control has a mean of 0, and takes out the noise of the error's linear part.
    paired = error**2 - (error + shift) ** 2 + 2 * shift.mean() * control
    for name, values in [("correction", shift)] + [("paired", paired)] * (c > 1):
        print(shape, name, values.mean(), values.std(ddof=1) / EXPERIMENTS**0.5)
