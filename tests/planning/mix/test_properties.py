import math
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings

from planning.mix.check import check
from planning.mix.model import MixModel
from planning.mix.sensitivity import sensitivity
from planning.mix.shortfall import hours_needed, least_cut, shortages
from planning.mix.solve import solve
from planning.result import NoPlanError, Status
from tests.effort import cases
from tests.planning.mix.mills import mills, textbook_best

JUST = 0.01


def with_product(problem, code, **changes):
    products = [replace(p, **changes) if p.code == code else p for p in problem.products]
    return replace(problem, products=tuple(products))


def with_capacity(problem, extra):
    resources = [replace(r, capacity=r.capacity + extra.get(r, 0)) for r in problem.resources]
    return replace(problem, resources=tuple(resources))


def assert_holds_exactly_as_far_as_it_says(worth, base, changed_by):
    for slope, sign in ((worth.more, 1), (worth.less, -1)):
        reach = min(slope.reach, 100)
        for step in (reach / 2, reach * (1 - 1e-9)):
            expected = pytest.approx(base + slope.gain * step, abs=1e-6)
            assert textbook_best(changed_by(sign * step)) == expected
        if slope.reach < 100:
            outside = textbook_best(changed_by(sign * (reach + JUST)))
            assert outside is None or outside < base + slope.gain * (reach + JUST) - 1e-6


@settings(max_examples=cases(200))
@given(mills())
def test_the_plan_is_proved_and_equals_the_textbook_model(problem):
    best = textbook_best(problem)
    if best is None:
        with pytest.raises(NoPlanError):
            solve(problem)
    else:
        solution = solve(problem)
        assert (solution.mix.objective, solution.status) == (pytest.approx(best), Status.OPTIMAL)


@settings(max_examples=cases(60))
@given(mills())
def test_inside_a_range_the_profit_moves_by_the_worth_and_just_outside_it_does_not(problem):
    base = textbook_best(problem)
    assume(base is not None)
    worths = sensitivity(solve(problem))
    for resource, worth in worths.capacities.items():
        assert_holds_exactly_as_far_as_it_says(
            worth.unit, base, lambda step, r=resource: with_capacity(problem, {r: step})
        )
        one_more = textbook_best(with_capacity(problem, {resource: resource.per_machine}))
        assert worth.one_more_machine == pytest.approx(one_more - base, abs=1e-3)
    assert_holds_exactly_as_far_as_it_says(
        worths.an_hour,
        base,
        lambda hours: with_capacity(problem, {r: hours * r.per_hour for r in problem.resources}),
    )
    for product in problem.products:
        for limit in ("least", "most"):
            assert_holds_exactly_as_far_as_it_says(
                getattr(worths.products[product.code], limit),
                base,
                lambda step, p=product, limit=limit: with_product(
                    problem, p.code, **{limit: getattr(p, limit) + step}
                ),
            )


@settings(max_examples=cases(80))
@given(mills())
def test_the_plan_stays_best_exactly_within_each_price_range(problem):
    assume(textbook_best(problem) is not None)
    solution = solve(problem)

    def stays_best(code, price):
        changed = with_product(problem, code, price=price)
        return check(changed, solution.mix.plan).objective > textbook_best(changed) - 1e-6

    for code, worth in sensitivity(solution).products.items():
        assert stays_best(code, worth.lowest_price)
        assert stays_best(code, min(worth.highest_price, 1000))
        assert worth.lowest_price < JUST or not stays_best(code, worth.lowest_price - JUST)
        assert math.isinf(worth.highest_price) or not stays_best(code, worth.highest_price + JUST)


@settings(max_examples=cases(60))
@given(mills())
def test_each_remedy_for_minimums_that_do_not_fit_works_and_none_is_too_large(problem):
    problem = replace(
        problem,
        products=tuple(replace(p, least=p.least + 2, most=p.least + 2) for p in problem.products),
    )
    assume(textbook_best(problem) is None)
    model = MixModel(problem)

    def cut_by(share):
        changed = problem
        for code, cut in least_cut(model).items():
            least = next(p.least for p in problem.products if p.code == code)
            changed = with_product(changed, code, least=max(0, least - cut * share))
        return changed

    def added(share):
        return with_capacity(problem, {r: short * share for r, short in shortages(model).items()})

    def worked(share):
        hours = hours_needed(model) * share
        return with_capacity(
            problem, {r: hours * r.per_hour - r.capacity for r in problem.resources}
        )

    for remedy in (cut_by, added, worked):
        assert textbook_best(remedy(1 + 1e-6)) is not None
        assert textbook_best(remedy(0.99)) is None
