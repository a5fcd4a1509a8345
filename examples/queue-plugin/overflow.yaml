# The true answer is 1 / (2^40 - 1) = 9.095e-13.
problem: queue/overflow
arrival: 1
service: 2
buffer: 40
