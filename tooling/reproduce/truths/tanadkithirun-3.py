"""Variances per draw of the proposals in Tanadkithirun's examples 3.4 to 3.6, by quadrature."""
from math import exp, gamma, pi, sqrt

from scipy.integrate import quad


def variance(g, mean, width, cells=None, head=None):
    """Midpoint heights and a tail of rate 1. Without `cells`, table 3.4's cut at 5%."""
    first = 1 if head else 0
    heights = [g((first + 0.5) * width)]
    head_mass = heights[0] * width / head if head else 0
    total = lambda: head_mass + width * sum(heights) + heights[-1]
    while len(heights) < cells if cells else heights[-1] / total() >= 0.05:
        heights.append(g((first + len(heights) + 0.5) * width))
    cut = (first + len(heights)) * width
    square = sum(
        quad(lambda x: g(x) ** 2 / h, i * width, (i + 1) * width)[0]
        for i, h in enumerate(heights, first)
    )
    square += quad(lambda x: g(x) ** 2 * exp(x - cut) / heights[-1], cut, cut + 60)[0]
    if head:
        square += quad(lambda x: g(x) ** 2 * (x / width) ** (1 - head) / heights[0], 0, width)[0]
    return float(f"{total() * square - mean**2:.7g}")


cube = lambda x: 2 * x**3 * exp(-2 * x)
root = lambda x: x**-0.25 * exp(-x) / sqrt(pi)
print([[m, n, variance(cube, 0.75, m / n, n)] for m in (4, 10) for n in (10, 25, 80)])
print([[w, variance(cube, 0.75, w)] for w in (0.1, 0.2, 0.4, 0.8)])
print([[w, variance(root, gamma(0.75) / sqrt(pi), w, head=0.5)] for w in (0.5, 0.1, 0.01, 0.001)])
