"""Writes ordinates.json: python3 ordinates.py > ordinates.json

Discrete ordinates (64 Gauss points a hemisphere), solved in depth by doubling and adding.
The normal beam is one more ordinate, which nothing scatters into.
"""
import json

import numpy as np
from scipy.linalg import expm

nodes, weights = np.polynomial.legendre.leggauss(64)
mu, w = np.append((nodes + 1) / 2, 1), np.append(weights / 2, 0)
n, eye = len(mu), np.eye(len(mu))


def stack(front, back):
    """Joins two slabs, each given as (front reflection, back reflection, forward, backward)."""
    (r1, b1, t1, u1), (r2, b2, t2, u2) = front, back
    down = np.linalg.solve(eye - b1 @ r2, t1)
    up = np.linalg.solve(eye - r2 @ b1, u2)
    return r1 + u1 @ r2 @ down, b2 + t2 @ b1 @ up, t2 @ down, u1 @ up


def layer(depth, absorption):
    doublings = max(0, int(np.ceil(np.log2(depth / mu.min()))))
    gain = (1 - absorption) / 2 * np.outer(w, 1 / mu)
    net = gain - np.diag(1 / mu)
    flow = expm(np.block([[net, gain], [-gain, -net]]) * depth / 2**doublings)
    t = np.linalg.inv(flow[n:, n:])
    r = -t @ flow[n:, :n]
    slab = r, r, t, t
    for _ in range(doublings):
        slab = stack(slab, slab)
    return slab


SOURCES = {"normal": eye[-1], "isotropic": w, "cosine": 2 * mu * w}
SLABS = {
    "ten": [(4, 0.3), (1, 0.9), (5, 0.2)],
    "thick": [(30, 0.1), (20, 0.7), (50, 0.3)],
    "hidden reflector": [(12, 1), (3, 0.05)],
    "laminate": [(1, 0.02), (1, 0.95)] * 20,
    "foil": [(0.01, 0.001)],
}
cases = []
for name, layers in SLABS.items():
    slab = layer(*layers[0])
    for rest in layers[1:]:
        slab = stack(slab, layer(*rest))
    for source, current in SOURCES.items():
        r, t = (slab[0] @ current).sum(), (slab[2] @ current).sum()
        direct = current @ np.exp(-sum(depth for depth, _ in layers) / mu)
        truth = dict(transmission=t, uncollided=direct, reflection=r, absorption=1 - r - t)
        cases.append(dict(name=name, source=source, layers=layers, truth=truth))
print(json.dumps(cases))
