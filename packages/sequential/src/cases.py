"""Prints the true value of the cases on an autoregression: python3 cases.py"""
import numpy as np
from scipy.stats import norm

# The chance that x -> 0.8 x + N(0, 1) reaches 6 from 0 within 20 steps, by Nyström's method.
nodes, weights = np.polynomial.legendre.leggauss(200)
x, w = np.append(11 * nodes - 5, 0), np.append(11 * weights, 0)
chance = np.zeros(len(x))
for _ in range(20):
    chance = norm.sf(6 - 0.8 * x) + norm.pdf(x - 0.8 * x[:, None]) @ (w * chance)
print(chance[-1])
