# A call's price and five Greeks from one set of draws. The Black–Scholes price is 6.040088.
problem: finance/option
payoff: call
spot: 100
strike: 110
rate: 0.05
volatility: 0.2
maturity: 1
greeks: [delta, vega, theta, rho, gamma]
