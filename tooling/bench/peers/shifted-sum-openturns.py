"""The job of shifted-sum.py for standard normal inputs, by OpenTURNS's importance sampling."""
import json
import sys
import time

from openturns_methods import LABEL, ot, sized

samples, job = int(sys.argv[1]), json.loads(sys.argv[2])
inputs = job["inputs"]
names = [f"x{i}" for i in range(inputs)]
total = ot.CompositeRandomVector(ot.SymbolicFunction(names, ["+".join(names)]), ot.RandomVector(ot.Normal(inputs)))
event = ot.ThresholdEvent(total, ot.Greater(), job["threshold"])
proposal = ot.Normal([job["proposal"]["mean"]] * inputs, [1.0] * inputs)
algorithm = sized(ot.ProbabilitySimulationAlgorithm(event, ot.ImportanceSamplingExperiment(proposal)), samples)

began = time.perf_counter()
algorithm.run()
seconds = time.perf_counter() - began

result = algorithm.getResult()
value, error = result.getProbabilityEstimate(), result.getStandardDeviation()
print(json.dumps({"label": LABEL, "seconds": seconds, "value": value, "stdError": error}))
