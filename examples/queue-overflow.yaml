# Does a queue reach 30 customers before it empties? The exact chance is 1.218e-11.
problem: sequential/splitting

# The state at first. Use "initial" for states that begin at random.
start:
  queue: 1

# Drawn afresh for each step.
noise:
  arrival: { dist: bernoulli, p: 0.3 }

# The next state, from the last one, the noise and the step's number t.
transition:
  queue: queue + 2 * arrival - 1

# The event is that the level reaches the threshold.
level: queue
threshold: 30

# A path fails at the stop, or after "horizon" steps. Give either or both.
stop: queue <= 0
