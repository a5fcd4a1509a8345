"""Reference values by mpmath at 40 digits: python3 functions.py > functions.json"""

import json

import mpmath as mp

mp.mp.dps = 40
REAL = [-7.3, -0.51, -1e-9, 0.49, 2.6]
POSITIVE = [1e-9, 0.4, 3.5, 40.0]
UNIT = [1e-9, 0.3, 0.99]

CASES = {
    **{n: (getattr(mp, n), REAL) for n in "exp expm1 sin cos tan atan sinh cosh tanh asinh floor ceil sign erf erfc".split()},
    **{n: (getattr(mp, n), POSITIVE) for n in "sqrt cbrt log ln log10 log1p gamma".split()},
    **{n: (getattr(mp, n), UNIT) for n in "asin acos atanh".split()},
    "acosh": (mp.acosh, [1.5, 40.0]),
    "log2": (lambda x: mp.log(x, 2), POSITIVE),
    "logGamma": (mp.loggamma, POSITIVE),
    "normalCdf": (mp.ncdf, REAL),
    "normalPdf": (mp.npdf, REAL),
    "logNormalCdf": (lambda x: mp.log(mp.ncdf(x)), REAL + [-50.0]),
    "normalQuantile": (lambda p: mp.sqrt(2) * mp.erfinv(2 * p - 1), UNIT),
    "logistic": (lambda x: 1 / (1 + mp.exp(-x)), REAL),
    "logit": (lambda p: mp.log(p / (1 - p)), UNIT),
    "softplus": (lambda x: mp.log1p(mp.exp(x)), REAL + [-100.0, 1000.0]),
}

print(json.dumps({name: [[x, float(f(mp.mpf(x)))] for x in xs] for name, (f, xs) in CASES.items()}))
