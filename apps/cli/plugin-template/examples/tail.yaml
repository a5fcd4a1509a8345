# The chance that a normal variable passes a threshold.
problem: PLUGIN_NAME/tail
mean: 10 # default 0
sd: 2 # default 1
threshold: 20
