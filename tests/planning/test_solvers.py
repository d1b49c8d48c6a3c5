import math

import numpy as np
import pytest
from pybind11_abseil.status import StatusNotOk

from planning.glop import solve_linear
from planning.limits import Limits, Watch
from planning.linear import LinearProgramme
from planning.scip import solve_whole


def knapsack(room):
    """Worth 10, 7 and 6, at weights 5, 4 and 3."""
    programme = LinearProgramme()
    taken = programme.variables([-10, -7, -6], highest=1, whole=True)
    weight = programme.rows(highest=room)
    programme.add_terms(weight, taken, [5, 4, 1])
    programme.add_terms(weight, taken[2], 2)
    return programme


def test_the_relaxation_takes_a_share_of_the_last_item():
    outcome = solve_linear(knapsack(10))
    assert outcome.values == pytest.approx([1, 0.5, 1])
    assert outcome.cost == pytest.approx(-19.5)
    assert outcome.duals == pytest.approx([-7 / 4])


def test_scip_proves_the_best_whole_choice():
    outcome = solve_whole(knapsack(10), Watch(Limits()), start=np.array([0, 0, np.nan]))
    assert (outcome.cost, outcome.bound, outcome.is_proved) == (-17, -17, True)
    assert outcome.values.round().tolist() == [1, 1, 0]


@pytest.mark.parametrize("solve", [solve_linear, solve_whole])
def test_nothing_feasible_is_a_proof(solve):
    outcome = solve(knapsack(-1), Watch(Limits()))
    assert (outcome.values, outcome.bound, outcome.is_proved) == (None, math.inf, True)


def test_figures_that_defeat_glop_prove_nothing():
    """Taking nothing is feasible, so it would be wrong to call this infeasible."""
    programme = knapsack(10)
    programme.set_costs(0, -1e31)
    outcome = solve_linear(programme)
    assert (outcome.values, outcome.bound, outcome.is_proved) == (None, -math.inf, False)


def test_a_faulty_model_is_not_passed_off_as_a_hard_one():
    programme = knapsack(10)
    programme.set_bounds(0, lowest=2, highest=1)
    with pytest.raises(StatusNotOk, match="lower_bound > upper_bound"):
        solve_linear(programme)


def test_scip_ends_a_search_without_end_when_it_is_told_to():
    """Splitting a market evenly is known to defeat branch and bound."""
    weights, programme = np.random.default_rng(0).integers(0, 100, (6, 50)), LinearProgramme()
    taken = programme.variables(np.zeros(50), highest=1, whole=True)
    rows = programme.rows(weights.sum(axis=1) // 2, weights.sum(axis=1) // 2)
    programme.add_terms(rows[:, None], taken, weights)
    watch = Watch(Limits(seconds=1e6))
    assert not solve_whole(programme, watch, ended=lambda: watch.elapsed > 0.2).is_proved
