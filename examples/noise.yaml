# The chance that Gaussian noise drives a linear system past a threshold.
problem: reliability/noise
coefficients: [1, 1, 1, 1, 1, 1, 1, 1, 1, 1] # each multiplies its own standard normal voltage
threshold: 12.303132 # an error is a sum beyond this, on either side
weights: conditional # or plain, the likelihood ratio of all the voltages
scale: auto # or the voltages' standard deviation in sampling; 1 is plain simulation
