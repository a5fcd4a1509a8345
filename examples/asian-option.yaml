# A call on the average of twelve monthly prices, far out of the money.
problem: finance/option
payoff: asian-call
spot: 100
strike: 160
rate: 0.05
volatility: 0.2
maturity: 1
fixings: 12
greeks: [delta, gamma, vega]
