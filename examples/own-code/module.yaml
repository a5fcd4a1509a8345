# A JavaScript function as the model: is run examples/own-code/module.yaml --allow-code
# The peak is 2 × force / stiffness, which is lognormal, so the answer is Φ(−ln 2.5 / 0.2236) = 2.09e-5.
problem: model/probability
variables:
  mass: { dist: lognormal, meanLog: 0, sdLog: 0.05 }
  stiffness: { dist: lognormal, meanLog: 0, sdLog: 0.1 }
  force: { dist: lognormal, meanLog: 0, sdLog: 0.2 }
define:
  peak: { module: ./oscillator.mjs }
event: peak > 5
