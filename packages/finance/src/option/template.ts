export const optionTemplate = `# The price and Greeks of an option under Black–Scholes.
problem: finance/option
payoff: call # or put, digital-call, digital-put, formula, asian-call, down-and-out-call, …
spot: 100
strike: 110
rate: 0.05 # continuously compounded, a year
dividend: 0 # a continuous yield
volatility: 0.2 # 20% a year
maturity: 1 # years
greeks: [delta, vega, theta, rho, gamma] # or all
# formula: max(S - strike, 0)^2 # for payoff: formula; S is the final price
# fixings: 12 # for Asians and barriers: evenly spaced dates
# barrier: 90
# method: stratified # or likelihood-ratio, partition
`;
