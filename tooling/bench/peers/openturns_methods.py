"""OpenTURNS's simulation methods, each set up for speed: large blocks, no history, one thread.

A method takes an event and does its set-up. It returns a function from a size to an algorithm that
is ready to run. The size counts draws, directions or the draws of one level, as the method has it.
"""
import math

import system_library

ot = system_library.load("openturns", "OpenTURNS")
ot.Log.Show(ot.Log.NONE)
ot.TBB.Disable()

LABEL = f"OpenTURNS {ot.__version__}"
PLAIN = "Monte Carlo"
BLOCK = 2000

# The quadrants that adaptive directional sampling visits double with each input.
MOST_STRATIFIED_INPUTS = 7

LAWS = {
    "normal": lambda mean, sd: ot.Normal(mean, sd),
    "lognormal": lambda mean, sd: ot.LogNormalMuSigma(mean, sd).getDistribution(),
    "gumbel": lambda mean, sd: ot.GumbelMuSigma(mean, sd).getDistribution(),
    "uniform": lambda min, max: ot.Uniform(min, max),
    "exponential": lambda rate: ot.Exponential(rate),
}


def joint_law(laws):
    """One multivariate normal makes importance sampling twice as fast as a product of normals."""
    if all(law["dist"] == "normal" for law in laws):
        return ot.Normal([law["mean"] for law in laws], [law["sd"] for law in laws])
    marginals = [LAWS[law["dist"]](**{k: v for k, v in law.items() if k != "dist"}) for law in laws]
    return ot.ComposedDistribution(marginals)


def build_event(variables, limit_state):
    """The event that a formula of independent variables, given as in a problem file, is negative."""
    function = ot.SymbolicFunction(list(variables), [limit_state])
    output = ot.CompositeRandomVector(function, ot.RandomVector(joint_law(variables.values())))
    return ot.ThresholdEvent(output, ot.Less(), 0.0)


def sized(algorithm, size, block=BLOCK):
    blocks = math.ceil(size / block)
    algorithm.setBlockSize(math.ceil(size / blocks))
    algorithm.setMaximumOuterSampling(blocks)
    algorithm.setMaximumCoefficientOfVariation(-1.0)
    algorithm.setMaximumStandardDeviation(-1.0)
    algorithm.setConvergenceStrategy(ot.Null())
    return algorithm


def plain(event):
    return lambda size: sized(ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment()), size)


def search(analysis, solver, event):
    solver.setMaximumEvaluationNumber(5000)
    solver.setMaximumIterationNumber(500)
    algorithm = analysis(solver, event, event.getAntecedent().getDistribution().getMean())
    algorithm.run()
    return algorithm.getResult()


def post_analytical(solver):
    def set_up(event):
        found = search(ot.FORM, solver(), event)
        return lambda size: sized(ot.PostAnalyticalImportanceSampling(found), size)

    return set_up


def around(event, results):
    """Importance sampling from unit normals at the design points, each weighted by its probability."""
    centres = [result.getStandardSpaceDesignPoint() for result in results]
    normals = [ot.Normal(centre, [1.0] * len(centre)) for centre in centres]
    weights = [result.getEventProbability() for result in results]
    proposal = normals[0] if len(normals) == 1 else ot.Mixture(normals, weights)
    standard, experiment = ot.StandardEvent(event), ot.ImportanceSamplingExperiment(proposal)
    return lambda size: sized(ot.ProbabilitySimulationAlgorithm(standard, experiment), size)


def one_point(solver):
    return lambda event: around(event, [search(ot.FORM, solver(), event)])


def several_points(solver):
    return lambda event: around(event, search(ot.MultiFORM, solver(), event).getFORMResultCollection())


def directional(roots, orthogonal):
    def set_up(event):
        inputs = event.getAntecedent().getDimension()
        directions = ot.OrthogonalDirection(inputs, 1) if orthogonal else ot.RandomDirection(inputs)
        return lambda size: sized(ot.DirectionalSampling(event, roots(), directions), size, block=1)

    return set_up


def adaptive_directional(event):
    if event.getAntecedent().getDimension() > MOST_STRATIFIED_INPUTS:
        raise ValueError("too many quadrants")
    return lambda size: sized(ot.AdaptiveDirectionalStratification(event, ot.MediumSafe()), size, block=1)


def subset(event):
    # A level's size must be a multiple of the ten steps of its chains.
    return lambda size: sized(ot.SubsetSampling(event), 100 * math.ceil(size / 100), block=100)


def nais(event):
    return lambda size: sized(ot.NAIS(event, 0.1), size)


METHODS = {
    PLAIN: plain,
    "FORM, post-analytical": post_analytical(ot.AbdoRackwitz),
    "FORM, importance": one_point(ot.AbdoRackwitz),
    "FORM by Cobyla, importance": one_point(ot.Cobyla),
    "MultiFORM, importance": several_points(ot.AbdoRackwitz),
    "MultiFORM by Cobyla, importance": several_points(ot.Cobyla),
    "directional, one root": directional(ot.RiskyAndFast, orthogonal=False),
    "directional, one root, orthogonal": directional(ot.RiskyAndFast, orthogonal=True),
    "directional, first root, orthogonal": directional(ot.MediumSafe, orthogonal=True),
    "directional, all roots, orthogonal": directional(ot.SafeAndSlow, orthogonal=True),
    "adaptive directional": adaptive_directional,
    "subset": subset,
    "NAIS": nais,
}
