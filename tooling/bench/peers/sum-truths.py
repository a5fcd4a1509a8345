"""Prints the exact probabilities of the jobs in src/suites/sums.ts. Needs NumPy and SciPy.

A sum of gammas is a gamma. The others are convolved on a lattice, each input rounded to its nearest
point. That errs by a multiple of the step squared, which Richardson's extrapolation removes.
"""
import numpy as np
from scipy import signal, stats

INPUTS = 10


def lattice_tail(law, threshold, points):
    """The threshold lies midway between two points. Sums beyond it are counted as they leave."""
    edges = (np.arange(points + 1) - 0.5) * threshold / (points - 0.5)
    masses, leaving = -np.diff(law.sf(edges)), law.sf(edges[:0:-1])
    sums, tail = masses, law.sf(threshold)
    for _ in range(INPUTS - 1):
        tail += sums @ leaving
        sums = signal.fftconvolve(sums, masses)[:points]
    return tail


def tail(law, threshold):
    coarse, fine = (lattice_tail(law, threshold, points) for points in (2**15, 2**16))
    return fine + (fine - coarse) / 3


print(f"lognormal {tail(stats.lognorm(0.25), 14.5):.7g}")
print(f"Weibull   {tail(stats.weibull_min(1.5), 19):.7g}")
print(f"gamma     {stats.gamma.sf(52, 2.5 * INPUTS):.7g}, by the lattice {tail(stats.gamma(2.5), 52):.7g}")
