export const template = `# A gas and electric utility from November to March (Hesterberg 1988, section 4.2.1).
# These are the defaults: plausible values, not the dissertation's. Energy is in one unit throughout.
# A monthly field takes one number or five. Each correlation is between successive months.
problem: reliability/fuel-inventory
oil: 1200 # at the start of the winter
# curve: [600, 1200, 1800] # starting inventories to price; by default nine, from 0 to twice oil
thresholds: [100, 300, 500, 700] # outage sizes whose probability is wanted
prices: { inventory: 1, outage: 50 } # for a unit held all winter, and a unit not served

gasDemand: { mean: 1800, sd: 100, correlation: 0.2, perDegreeDay: 1 }
electricDemand: { mean: 1750, sd: 100, correlation: 0.2, perDegreeDay: 0.3 }
temperature:
  mean: [58, 54, 52, 55, 58]
  sd: 5
  correlation: 0.3
  base: 65 # degree days are days × the shortfall from this
  days: [30, 31, 31, 28, 31]
hydro: { mean: [500, 560, 635, 680, 720], shape: 6, correlation: 0.7 } # gamma
nuclear: { capacity: 330, slope: 2.5, correlation: 0.4 } # density ∝ exp(slope × share of capacity)
otherSupply: 300
gas: { purchases: 3000, initial: 400, capacity: 800, maxInjection: 150, maxWithdrawal: 200 }

# Biased winters centre on this quantile of the shortfall. The defensive share stays unbiased.
sampling: { level: 0.95, defensive: 0.5 }
`;
