from dataclasses import replace

import pytest
from hypothesis import given, settings

from planning.knitting.check import check
from planning.knitting.study import replay, study
from planning.result import Status
from planning.worktime import HOUR, Calendar, Shift
from tests.effort import cases
from tests.planning.knitting.mills import brute_force, solved, tiny_mills

# A run lasts at least a second, which can cost that much of a machine's work.
SECONDS_WORTH = 0.05
CALENDARS = (
    Calendar(),
    Calendar(shifts=tuple(Shift(day, 6 * 60, 10 * 60) for day in range(5))),
    Calendar(downtime=((0, HOUR), (4 * HOUR, 7 * HOUR + 1))),
)


@settings(max_examples=cases(40))
@given(tiny_mills())
def test_the_plan_is_as_good_as_brute_force_and_the_bounds_hold(problem):
    solution, (shortfall, contribution) = solved(problem), brute_force(problem)
    plan = solution.study.plan
    assert check(problem, plan.runs).violations == ()
    assert solution.least_shortfall <= plan.score.shortfall + 1e-4
    assert plan.score.shortfall <= shortfall + 0.01
    assert (solution.status == Status.INFEASIBLE) == bool(plan.shortfalls)
    if plan.score.shortfall > shortfall - 0.01:
        assert plan.contribution >= contribution - SECONDS_WORTH
    if len({(run.machine, run.cylinder, run.product) for run in plan.runs}) == len(plan.runs):
        assert plan.score >= (shortfall - 1e-4, 0)
        assert plan.shortfalls or plan.contribution <= contribution + 1e-4
    if not plan.shortfalls:
        assert solution.bound >= max(contribution - SECONDS_WORTH, plan.contribution)
        assert solution.by_steps.shortfalls or solution.by_steps.contribution <= solution.bound


@settings(max_examples=cases(40))
@given(tiny_mills(CALENDARS))
def test_on_mixed_calendars_no_cylinder_is_in_two_places(problem):
    solution = solved(problem)
    runs = solution.study.plan.runs
    for moment in {run.setup_start for run in runs}:
        held = {machine.code: machine.mounted for machine in problem.machines}
        held |= {run.machine: run.cylinder for run in runs if run.setup_start <= moment}
        for cylinder, owned in problem.cylinders.items():
            assert list(held.values()).count(cylinder) <= owned
    if solution.bound is not None:
        assert solution.study.plan.contribution <= solution.bound


@settings(max_examples=cases(60))
@given(tiny_mills(CALENDARS))
def test_accepting_an_option_gives_just_what_it_promised(problem):
    for _step in range(3):
        before = study(*replay(problem), options=99)
        for option in before.options:
            accepted = replace(problem, accepted=(*problem.accepted, option.step))
            after = study(*replay(accepted), options=0)
            assert after.blocked == ()
            gain = after.plan.contribution - before.plan.contribution
            covered = before.plan.score.shortfall - after.plan.score.shortfall
            assert option.earns == pytest.approx(gain, abs=0.01)
            assert sum(option.covers.values()) == pytest.approx(covered, abs=0.01)
            assert set(option.step) <= {(run.machine, run.cylinder) for run in after.plan.runs}
        problem = accepted if before.options else problem
