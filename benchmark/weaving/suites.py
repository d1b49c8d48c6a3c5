"""What is measured, and at which time limits."""

from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

import webapp
from benchmark.command import Figures, Measured, Suite, excess, solve
from benchmark.weaving import jobs
from benchmark.weaving.rival import solve_with_pyjobshop
from benchmark.weaving.stopping import stop_delays
from benchmark.weaving.synthetic import synthetic_mill

EXAMPLES = Path(webapp.__file__).parent / "weaving" / "examples"
SEEDS = (0, 1, 2)


def _row(name: str, seconds: float, measured: Measured) -> dict[str, str]:
    bound = measured.result["bound"]
    return {
        "Plant": name,
        "Limit": f"{seconds} s",
        "Cost": f"{measured.objective:,.0f}",
        "By due date": f"{measured.result['figures']['due_date_cost']:,.0f}",
        "Bound": "none" if bound is None else f"{bound:,.0f}",
        "First plan": f"{measured.first_plan_seconds:.1f} s",
        "Ended": f"{measured.wall_seconds:.1f} s",
        "Memory": f"{measured.peak_megabytes:.0f} MB",
    }


def examples(_instances: Path | None) -> Figures:
    pooled = solve("weave", EXAMPLES / "sperb-orders", 10, "--set", "weave_mode=pooled")
    yield _row("sperb-orders, rough cut", 10, pooled)
    for name in ("sperb-orders", "weaving-mill"):
        for seed in SEEDS:
            measured = solve("weave", EXAMPLES / name, 30, "--seed", str(seed))
            yield _row(f"{name}, seed {seed}", 30, measured)


def synthetic(_instances: Path | None) -> Figures:
    for seed in SEEDS:
        yield _row(f"600 orders, mill {seed}", 30, solve("weave", synthetic_mill(seed), 30))
    every_rule = synthetic_mill(0, every_rule=True)
    yield _row("600 orders, every rule", 30, solve("weave", every_rule, 30))
    yield _row("6,000 orders, 1,140 looms", 60, solve("weave", synthetic_mill(0, 6000, 1140), 60))


def stopping(_instances: Path | None) -> Figures:
    moments = (0.5, 2, 5)
    for moment, delay in zip(moments, stop_delays(EXAMPLES / "weaving-mill", moments), strict=True):
        yield {"Stop pressed after": f"{moment} s", "Plan saved": f"{delay:.2f} s later"}


def _against_optima(read: Callable[[Path], Iterator[jobs.Jobs]], seconds: float) -> Suite:
    def suite(instances: Path | None) -> Figures:
        if instances is None:
            yield {"Left out": "it needs --instances"}
            return
        ours, theirs = [], []
        for problem in read(instances):
            cost = solve("weave", jobs.as_plant(problem), seconds).objective
            ours.append(excess(cost, problem.optimum))
            theirs.append(excess(solve_with_pyjobshop(problem, seconds), problem.optimum))
            yield _excesses(problem.name, f"{problem.optimum:,.0f}", ours[-1], theirs[-1])
        reached = sum(above < 1e-6 for above in ours)
        yield _excesses("Mean", f"{reached} of {len(ours)} reached", mean(ours), mean(theirs))

    return suite


def _excesses(name: str, optimum: str, ours: float, theirs: float) -> dict[str, str]:
    return {
        "Instance": name,
        "Optimum": optimum,
        "Millplan": f"{ours:+.3f}%",
        "PyJobShop": f"{theirs:+.1f}%",
    }


SUITES: dict[str, Suite] = {
    "weave-examples": examples,
    "weave-synthetic": synthetic,
    "weave-stopping": stopping,
    "parallel-tardiness": _against_optima(jobs.parallel_tardiness, 5),
    "changeovers": _against_optima(jobs.changeovers, 10),
}
