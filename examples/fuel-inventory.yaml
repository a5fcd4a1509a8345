# How much oil should a utility hold before a dry winter? Fields left out keep their defaults.
problem: reliability/fuel-inventory
oil: 1800
curve: [1200, 1500, 1800, 2100, 2400, 2700]
hydro: { mean: [420, 470, 530, 570, 600] }
sampling: { level: 0.99 }
