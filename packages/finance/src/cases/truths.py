"""Prints the true values of the cases that have no fixture or short formula: python3 truths.py"""
import functools

import mpmath as mp
import numpy as np
from scipy import signal, stats


def gap_option(spot, vol):
    """Pays S - 100 above 120: an asset digital less 100 cash digitals."""
    d = (mp.log(spot / 120) + mp.mpf("0.05")) / vol + vol / 2
    return spot * mp.ncdf(d) - 100 * mp.exp(-mp.mpf("0.05")) * mp.ncdf(d - vol)


at = (mp.mpf(100), mp.mpf("0.2"))
print("gap-formula", [float(mp.diff(gap_option, at, n)) for n in [(0, 0), (1, 0), (0, 1)]])

Z = np.linspace(-9, 9, 361)
MASS = stats.norm.pdf(Z) * (Z[1] - Z[0])


def loss_law(rows, barrier, rho=0.2):
    """The law of a whole-number loss, an obligor at a time, integrated over one factor."""
    law = np.zeros((len(Z), sum(size for _, size in rows) + 1))
    law[:, 0] = 1
    for pd, size in rows:
        p = stats.norm.cdf((rho**0.5 * Z - barrier(pd)) / (1 - rho) ** 0.5)[:, None]
        law = law * (1 - p) + np.roll(law, size, axis=1) * p
    return MASS @ law


def report(name, law, thresholds, level=0.999):
    losses = np.arange(len(law))
    var = np.searchsorted(np.cumsum(law), level)
    es = var + law @ np.maximum(losses - var, 0) / (1 - level)
    print(name, {x: law[x + 1 :].sum() for x in thresholds}, "var", var, "es", es)


rows = [(0.005 * (1 + k % 4), 10 + 7 * k % 41) for k in range(40)]
report("one factor", loss_law(rows, stats.norm.isf), [200, 500])
report("two sectors", np.convolve(*(loss_law(rows[s::2], stats.norm.isf) for s in (0, 1))), [400])
mixing = (stats.chi2.isf(stats.norm.sf(Z[::4]), 5) / 5) ** 0.5
laws = [loss_law(rows, lambda pd: s * stats.t.isf(pd, 5)) for s in np.where(Z[::4] > -8, mixing, 0)]
report("t copula", 4 * MASS[::4] @ laws, [800])
rows = [(0.004 * (1 + k % 5) * (1 + k % 12 / 12), 10 + 7 * k % 41) for k in range(200)]
laws = [loss_law(rows[s::12], stats.norm.isf, 0.3) for s in range(12)]
report("twelve sectors", functools.reduce(np.convolve, laws), [500])
chances = stats.norm.cdf((0.4**0.5 * Z - stats.norm.isf(0.01)) / 0.6**0.5)
print("equal obligors", MASS @ stats.binom.sf(40, 100, chances))


def ruin(claim, capital, premium, horizon, cell):
    """The chance of ruin from each reserve on a grid, carried back a step at a time."""
    reserves = (np.arange(round((capital + premium * (horizon + 1)) / cell)) + 0.5) * cell
    shift = round(premium / cell)
    masses = np.diff(claim.cdf((np.arange(len(reserves) + 1) - 0.5) * cell))
    chance = np.zeros(len(reserves))
    for _ in range(horizon):
        later = signal.fftconvolve(chance, masses)[shift : shift + len(reserves)]
        chance = claim.sf(reserves + premium) + later
    return np.interp(capital, reserves, chance)


print("lognormal-claims", [ruin(stats.lognorm(1), 100, 2, 20, cell) for cell in (0.002, 0.001)])
