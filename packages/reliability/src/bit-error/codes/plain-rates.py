"""Plain simulation at 1 dB with random messages and exhaustive decoding: python3 plain-rates.py."""
import json
import numpy as np

rng = np.random.default_rng(1)
cases = []
for code, k, g, extended, fading, words in [
    ("hamming-7-4", 4, 0b1011, False, "none", 200_000),
    ("hamming-8-4", 4, 0b1011, True, "rayleigh", 200_000),
    ("golay-24-12", 12, 0b110001110101, True, "none", 20_000),
]:
    r = g.bit_length() - 1
    multiples = np.zeros(1, int)
    for i in range(k):
        multiples = np.concatenate([multiples, multiples ^ (g << i)])
    bits = (multiples[:, None] >> np.arange(k + r)) & 1
    messages = bits[:, r:]
    if extended:
        bits = np.column_stack([bits, bits.sum(1) % 2])
    signs = 1.0 - 2 * bits
    n = bits.shape[1]
    errors = []
    for _ in range(words // 500):
        sent = rng.integers(2**k, size=500)
        h = rng.rayleigh(0.5**0.5, (500, n)) if fading == "rayleigh" else 1
        y = h * signs[sent] + rng.normal(0, (n / (2 * k * 10**0.1)) ** 0.5, (500, n))
        errors.extend((messages[((h * y) @ signs.T).argmax(1)] != messages[sent]).mean(1))
    cases.append(dict(code=code, fading=fading, rate=np.mean(errors), se=np.std(errors) / words**0.5))
with open("plain-rates.json", "w") as file:
    json.dump(cases, file)
