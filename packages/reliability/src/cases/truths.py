"""Prints the true values of the cases that have no fixture or short formula: python3 truths.py"""
import itertools

import mpmath as mp
import numpy as np
from scipy import integrate, stats

Q = stats.norm.sf


def quad(f, low, high):
    return integrate.quad(f, low, high, epsabs=0, epsrel=1e-11, limit=200)[0]


def qam16(db, echo):
    """One axis has the levels ±1 and ±3 under Gray labels. Every symbol and echo is listed."""
    sd = (10 * (1 + echo**2) / (8 * 10 ** (db / 10))) ** 0.5
    wrong = 0
    for sent, other in itertools.product([1, 3], [-3, -1, 1, 3]):
        x = sent + echo * other
        wrong += Q(x / sd) + (Q((2 - x) / sd) + Q((2 + x) / sd) if sent == 1 else Q((x - 2) / sd) - Q((x + 2) / sd))
    return wrong / 16


def psk8(db):
    """Craig's integral for the phase error, times the mean bits lost by 1 to 4 steps: 1, 2, 2, 2."""
    snr = 3 * 10 ** (db / 10)
    past = lambda a: quad(lambda t: np.exp(-snr * np.sin(a) ** 2 / np.sin(t) ** 2), 0, np.pi - a) / np.pi
    return (past(np.pi / 8) + past(3 * np.pi / 8)) / 3


def hamming84(db):
    """The code is biorthogonal: a rival has half its bits wrong, but for the opposite word."""
    mean = (8 * 10 ** (db / 10)) ** 0.5
    beaten = lambda x: -np.expm1(7 * np.log1p(-2 * Q(x)))
    rival = quad(lambda x: (stats.norm.pdf(x - mean) + stats.norm.pdf(x + mean)) * beaten(x), 0, 30)
    return rival / 2 + quad(lambda x: stats.norm.pdf(x + mean) * (1 - beaten(x)), 0, 30)


print("16qam", qam16(18, 0.1), "8psk", psk8(16), "hamming-8-4", [hamming84(db) for db in (2, 8)])


def escape(absorption, depth, count=80):
    """Discrete ordinates: the chance is a sum of exponentials, one between each pair of 1 / μ."""
    mp.mp.dps = 40
    x, w = np.polynomial.legendre.leggauss(count)
    mu, w = [mp.mpf(m) for m in (x[::-1] + 1) / 2], [mp.mpf(v) / 2 for v in w]
    c, poles, rates = 1 - mp.mpf(absorption), [0] + [1 / m for m in mu], []
    for low, high in zip(poles, poles[1:]):
        for _ in range(80):
            k = (low + high) / 2
            low, high = (k, high) if c * sum(v / (1 - (k * m) ** 2) for v, m in zip(w, mu)) < 1 else (low, k)
        rates.append(k)
    sizes = mp.lu_solve([[1 / (1 - k * m) for k in rates] for m in mu], [1 / c] * count)
    return float(sum(a * mp.exp(-k * depth) for a, k in zip(sizes, rates)))


for case in [(0.5, 5), (0.5, 300), (0.1, 50), (0.9, 30), (0.9, 300)]:
    print("half-space", case, escape(*case))


def chain(groups, required, crews):
    """Unavailability and the mean time to failure, from the generator of the whole chain."""
    states = list(itertools.product(*(range(count + 1) for count, _, _ in groups)))
    rates = mp.zeros(len(states))
    for i, state in enumerate(states):
        for g, (count, failure, repair) in enumerate(groups):
            busy = max(0, min(state[g], crews - sum(state[:g])))
            for change, rate in [(1, (count - state[g]) * failure), (-1, busy * repair)]:
                if rate > 0:
                    rates[i, states.index(state[:g] + (state[g] + change,) + state[g + 1 :])] += rate
                    rates[i, i] -= rate
    up = [i for i, state in enumerate(states) if sum(g[0] for g in groups) - sum(state) >= required]
    mttf = mp.lu_solve([[-rates[i, j] for j in up] for i in up], [1] * len(up))[0]
    balance = rates.T
    balance[0, :] = mp.ones(1, len(states))
    mass = mp.lu_solve(balance, [1] + [0] * (len(states) - 1))
    return float(1 - sum(mass[i] for i in up)), float(mttf)


print("unequal-groups", chain([(4, 1e-4, 0.1), (2, 5e-4, 0.25)], 3, 2))
print("often-down", chain([(12, 0.2, 1)], 3, 12))
