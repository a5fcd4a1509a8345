# A beam that can fail in bending or in shear.
problem: reliability/structure

# The random inputs. Add lower or upper to truncate one, and size to make a vector.
variables:
  strength: { dist: lognormal, mean: 300, sd: 24 } # MPa
  load: { dist: gumbel, mean: 40, sd: 6 } # kN
  web: { dist: normal, mean: 800, sd: 50 } # mm²

# Optional: correlations of the variables' normal scores.
# correlation: [[strength, web, 0.2]]

# Optional: names for intermediate formulas.
define:
  moment: 1.5 * load

# The structure fails if any mode does. Each may use and, or and not.
modes:
  bending: moment > 0.4 * strength
  shear: 1000 * load > 0.45 * strength * web
