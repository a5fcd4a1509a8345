# A load is normal with mean 100 and sd 10. NumPy drew 600 loads with mean 110 and sd 15 instead,
# to see more overloads (loads above 120). The exact answers are 100 and 0.02275.
problem: model/weighted-sample
data: weighted-sample.csv
logWeight: log weight
outputs: [load, overload]
normalized: true
