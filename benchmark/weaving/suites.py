"""What is measured, and at which time limits."""

from pathlib import Path

from benchmark.command import Figures, Measured, Suite, example, solve
from benchmark.optima import against_optima
from benchmark.weaving import jobs
from benchmark.weaving.rival import solve_with_pyjobshop
from benchmark.weaving.stopping import stop_delays
from benchmark.weaving.synthetic import synthetic_mill

SEEDS = (0, 1, 2)


def _row(name: str, seconds: float, measured: Measured) -> dict[str, str]:
    bound = measured.result["bound"]
    return {
        "Plant": name,
        "Limit": f"{seconds} s",
        "Cost": f"{measured.objective:,.0f}",
        "By due date": f"{measured.result['figures']['due_date_cost']:,.0f}",
        "Bound": "none" if bound is None else f"{bound:,.0f}",
        **measured.effort,
    }


def examples(_instances: Path | None) -> Figures:
    pooled = solve("weave", example("weaving", "sperb-orders"), 10, "--set", "weave_mode=pooled")
    yield _row("sperb-orders, rough cut", 10, pooled)
    for name in ("sperb-orders", "weaving-mill"):
        for seed in SEEDS:
            measured = solve("weave", example("weaving", name), 30, "--seed", str(seed))
            yield _row(f"{name}, seed {seed}", 30, measured)


def synthetic(_instances: Path | None) -> Figures:
    for seed in SEEDS:
        yield _row(f"600 orders, mill {seed}", 30, solve("weave", synthetic_mill(seed), 30))
    every_rule = synthetic_mill(0, every_rule=True)
    yield _row("600 orders, every rule", 30, solve("weave", every_rule, 30))
    yield _row("6,000 orders, 1,140 looms", 60, solve("weave", synthetic_mill(0, 6000, 1140), 60))


def stopping(_instances: Path | None) -> Figures:
    moments = (0.5, 2, 5)
    for moment, delay in zip(
        moments, stop_delays(example("weaving", "weaving-mill"), moments), strict=True
    ):
        yield {"Stop pressed after": f"{moment} s", "Plan saved": f"{delay:.2f} s later"}


SUITES: dict[str, Suite] = {
    "weave-examples": examples,
    "weave-synthetic": synthetic,
    "weave-stopping": stopping,
    "parallel-tardiness": against_optima(
        "weave", jobs.parallel_tardiness, jobs.as_plant, solve_with_pyjobshop, 5
    ),
    "changeovers": against_optima(
        "weave", jobs.changeovers, jobs.as_plant, solve_with_pyjobshop, 10
    ),
}
