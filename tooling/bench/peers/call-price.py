"""The price of a European call by QuantLib's Monte Carlo engine, in one time step.

Arguments: the number of samples, then the option as JSON. It runs with and without antithetic
paths and reports the more efficient. Sobol points are left out: the engine gives them no error bar.
"""
import json
import sys
import time

import system_library

ql = system_library.load("QuantLib", "QuantLib")

samples, terms = int(sys.argv[1]), json.loads(sys.argv[2])
today, days = ql.Date(1, 1, 2025), ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = today
process = ql.BlackScholesProcess(
    ql.QuoteHandle(ql.SimpleQuote(terms["spot"])),
    ql.YieldTermStructureHandle(ql.FlatForward(today, terms["rate"], days)),
    ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), terms["volatility"], days)),
)


def price(antithetic):
    expiry = ql.EuropeanExercise(today + round(365 * terms["maturity"]))
    call = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Call, terms["strike"]), expiry)
    call.setPricingEngine(
        ql.MCEuropeanEngine(
            process, "pseudorandom", timeSteps=1, antitheticVariate=antithetic, requiredSamples=samples, seed=1
        )
    )
    began = time.perf_counter()
    value, error = call.NPV(), call.errorEstimate()
    seconds = time.perf_counter() - began
    return {"label": f"QuantLib {ql.__version__}", "seconds": seconds, "value": value, "stdError": error}


print(json.dumps(min(price(False), price(True), key=lambda run: run["seconds"] * run["stdError"] ** 2)))
