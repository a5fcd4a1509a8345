"""OpenTURNS on one rare-event problem, with its best method picked afterwards by the true error.

The argument is JSON: variables, limitState, truth, evaluations, accuracy, and effort (the share of
the usual time to spend). Every method is screened in short runs. The promising ones are then run
on fresh seeds, once at the given evaluations and once at the size that should reach the accuracy.
"""
import json
import math
import os
import signal
import statistics
import sys
import time
from dataclasses import dataclass

from openturns_methods import LABEL, METHODS, PLAIN, build_event, ot

problem = json.loads(sys.argv[1])
TRUTH, EVALUATIONS, ACCURACY = problem["truth"], problem["evaluations"], problem["accuracy"]

# Processor seconds for all the seeds of one method.
SCREENING, FINAL = 0.15 * problem["effort"], 1.2 * problem["effort"]
# A run that would be longer is cut to this, and its time extrapolated.
LONGEST_RUN = 0.15
SCREENING_SEEDS, FINAL_SEEDS, MOST_SEEDS = 4, 8, 60
FINALISTS = 3
# Screening is rough, so a method stays in while it seems no more than this factor behind.
DOUBT = 2


@dataclass
class Trial:
    """One method at one size, over several seeds. Errors are relative to the true value."""

    method: str
    size: int
    errors: list
    evaluations: float
    set_up_seconds: float
    sampling_seconds: float

    @property
    def square_error(self):
        if self.method == PLAIN:  # Known exactly, even where no seed hits the event.
            return (1 - TRUTH) / (TRUTH * self.evaluations)
        return statistics.fmean(error**2 for error in self.errors)

    @property
    def cost(self):
        return self.square_error * self.evaluations

    @property
    def growth(self):
        """How many times longer the sampling must be to reach the accuracy. A bias does not shrink."""
        bias, variance = statistics.fmean(self.errors), statistics.variance(self.errors)
        unbiased = self.square_error / ACCURACY**2
        if self.method == PLAIN or bias**2 <= 16 * variance / len(self.errors):
            return unbiased
        return max(unbiased, variance / (ACCURACY**2 - bias**2)) if abs(bias) < ACCURACY else math.inf

    @property
    def seconds(self):
        return self.set_up_seconds + self.sampling_seconds * self.growth


def run(method, size, seed):
    """The clock starts at the formula's text, as ours does. A gradient counts as one evaluation."""
    ot.RandomGenerator.SetSeed(seed)
    began = time.thread_time()
    event = build_event(problem["variables"], problem["limitState"])
    algorithm = METHODS[method](event)(size)
    ready = time.thread_time()
    algorithm.run()
    error = algorithm.getResult().getProbabilityEstimate() / TRUTH - 1
    ended = time.thread_time()
    function = event.getFunction()
    return error, function.getEvaluationCallsNumber() + function.getGradientCallsNumber(), ready - began, ended - ready


def repeat(method, size, seeds, allowance, fewest):
    began, runs = time.thread_time(), []
    for seed in seeds:
        runs.append(run(method, size, seed))
        if len(runs) >= fewest and time.thread_time() - began > allowance:
            break
    return runs


def attempt(method, size, seeds, allowance, fewest):
    """None if the method fails or overruns. Some cannot be interrupted, so each runs in a child."""
    size = max(math.ceil(size), 2)
    reader, writer = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            signal.setitimer(signal.ITIMER_PROF, allowance + 2 * fewest * LONGEST_RUN)
            os.write(writer, json.dumps(repeat(method, size, seeds, allowance, fewest)).encode())
        finally:
            os._exit(0)
    os.close(writer)
    with os.fdopen(reader) as pipe:
        output = pipe.read()
    os.waitpid(child, 0)
    if not output:
        return None
    errors, evaluations, set_up, sampling = zip(*json.loads(output))
    if not all(map(math.isfinite, errors)):
        return None
    return Trial(method, size, errors, statistics.fmean(evaluations), *map(statistics.median_low, (set_up, sampling)))


def usable(trial):
    """A method that always answers 0 has a relative error of only 1, so it must be ruled out."""
    return trial is not None and (trial.method == PLAIN or statistics.fmean(trial.errors) > -0.75)


def screen(method):
    probe = attempt(method, 20 if "directional" in method else 200, range(2), 0, fewest=2)
    if probe is None:
        return None
    growth = min(EVALUATIONS / 4 / probe.evaluations, LONGEST_RUN / 4 / probe.sampling_seconds)
    return attempt(method, probe.size * max(growth, 1), range(100, 100 + MOST_SEEDS), SCREENING, SCREENING_SEEDS)


def final(trial, growth):
    return attempt(trial.method, trial.size * growth, range(1000, 1000 + MOST_SEEDS), FINAL, FINAL_SEEDS)


def at_evaluations(trial):
    return final(trial, EVALUATIONS / trial.evaluations)


def at_accuracy(trial):
    """A run far longer than needed is repeated, since its fixed costs would not shrink with it."""
    sized = final(trial, min(trial.growth, LONGEST_RUN / trial.sampling_seconds))
    return final(sized, sized.growth) if sized and sized.growth < 0.5 else sized


def best(screened, confirm, score):
    """Plain Monte Carlo needs no second run, and stands unless a confirmed method beats it."""
    winner = screened[PLAIN]
    rivals = sorted((trial for trial in screened.values() if trial.method != PLAIN), key=score)
    confirmed = 0
    for rival in rivals[: 2 * FINALISTS]:
        if confirmed == FINALISTS or score(rival) > DOUBT * score(winner):
            break
        trial = confirm(rival)
        if usable(trial):
            confirmed += score(trial) < 2 * DOUBT * score(rival)
            winner = min(winner, trial, key=score)
    return winner


# A fault in the problem itself should be an error, not the failure of every method.
run(PLAIN, 1, seed=0)
screened = {trial.method: trial for trial in map(screen, METHODS) if usable(trial)}
leanest = best(screened, at_evaluations, lambda trial: trial.cost)
fastest = best(screened, at_accuracy, lambda trial: trial.seconds)
report = {
    "label": LABEL,
    "leanest": {"method": leanest.method, "cost": leanest.cost, "seeds": len(leanest.errors)},
    "fastest": {"method": fastest.method, "seconds": fastest.seconds, "growth": fastest.growth},
}
print(json.dumps(report))
