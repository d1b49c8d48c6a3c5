"""The rough cut, held against the figures that Blauth (1978) published."""

from dataclasses import replace
from itertools import permutations

import pytest
from hypothesis import given, settings

from planning.limits import Limits, Watch
from planning.result import NoPlanError
from planning.weaving.demand import net_demand
from planning.weaving.pooled.check import PoolPlan, check
from planning.weaving.pooled.pool import cost_of
from planning.weaving.pooled.solve import solve_pooled
from planning.weaving.problem import Fabric
from planning.worktime import HOUR, Calendar
from tests.effort import cases
from tests.planning.weaving.mills import loom, mill, order, tiny_mills
from tests.samples import SPERB
from webapp.tables.importing import preview_import
from webapp.tables.reading.files import files_at
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored
from webapp.weaving.problem import weaving_problem

DUE_DATE_150 = (
    "16 35 30 45 41 33 28 19 38 10 12 44 11 13 25 17 20 48 47 46 21 36 6 18 7 2 5 3 1 23 22 4 "
    "14 9 8 24 15"
)
HODGSON_150 = (
    "30 28 19 38 10 12 44 11 13 25 20 48 47 46 21 36 6 18 7 2 5 3 1 23 22 4 14 9 8 24 15 17 45 "
    "33 41 16 35"
)
BEST_150 = (
    "30 19 28 38 10 12 44 11 13 25 20 48 47 46 36 6 18 7 2 5 3 1 23 22 4 14 9 8 24 15 45 21 33 "
    "41 16 35 17"
)
DUE_DATE_90 = "40 42 43 39 29 34 26 27 32 31 37"
BEST_90 = "42 43 29 34 26 27 32 31 37 39 40"


@pytest.fixture(scope="module")
def sperb():
    preview = preview_import(files_at(SPERB), Stored(None))
    return weaving_problem(preview.snapshot(all_tables().values()))


def rough_cut(problem):
    return solve_pooled(problem, Watch(Limits(iterations=30_000_000)))


def sperb_plan(problem, on_150, on_90):
    jobs = {int(job.order.code[1:]): job for job in net_demand(problem).jobs}
    return {
        "90 cm": PoolPlan(problem.looms[:25], [jobs[int(n)] for n in on_90.split()]),
        "150 cm": PoolPlan(problem.looms[25:], [jobs[int(n)] for n in on_150.split()]),
    }


@pytest.mark.parametrize(
    ("sequences", "published"),
    [
        ((DUE_DATE_150, DUE_DATE_90), (191_497.03, 81_735.03)),
        ((HODGSON_150, BEST_90), (133_431.10, 49_408.69)),
        ((BEST_150, BEST_90), (127_985.21, 49_408.69)),
    ],
)
def test_the_published_sequences_cost_what_was_published(sperb, sequences, published):
    checked = check(sperb, sperb_plan(sperb, *sequences))
    assert checked.violations == ()
    assert tuple(round(cost_of(checked.slots[g]), 2) for g in ("150 cm", "90 cm")) == published


def test_the_checker_misses_neither_an_order_nor_a_loom_used_twice(sperb):
    plan = sperb_plan(sperb, BEST_150, BEST_90.removesuffix(" 40"))
    plan["90 cm"] = replace(plan["90 cm"], looms=sperb.looms[:26])
    assert [violation.rule for violation in check(sperb, plan).violations] == ["loom", "quantity"]


def test_a_fixed_split_is_kept_and_the_curve_is_still_drawn(sperb):
    cut = rough_cut(replace(sperb, pooled_looms={("wide", "90 cm"): 25}))
    assert cut.split == {("wide", "90 cm"): 25, ("wide", "150 cm"): 55, ("narrow", "150 cm"): 34}
    assert round(cost_of(cut.due_date.slots["90 cm"]), 2) == 81_735.03
    assert cut.optimised.cost <= 89_587.96 + 47_699.15 + 0.01
    assert [point.looms for point in cut.curve] == list(range(1, 81))


def test_the_free_split_reaches_the_best_known_cost(sperb):
    cut = rough_cut(sperb)
    assert cut.split["wide", "90 cm"] == 15
    assert round(cut.optimised.cost, 2) <= 126_437.30
    assert min(point.optimised for point in cut.curve) == pytest.approx(cut.optimised.cost)


def test_hodgson_sets_aside_the_order_with_most_hours_for_its_value():
    orders = [
        order("slow", metres=6, due=1, value=6, cutoff=10 * HOUR),
        order("rich", metres=3, due=2, value=90, cutoff=10 * HOUR),
        order("next", metres=4, due=3, value=8, cutoff=10 * HOUR),
        order("last", metres=4, due=4, value=9, cutoff=10 * HOUR),
    ]
    slots = rough_cut(mill(orders)).hodgson.slots["cloth"]
    assert [slot.job.order.code for slot in slots] == ["rich", "last", "slow", "next"]


def test_a_pool_follows_its_looms_hours_and_an_orders_release():
    looms = [
        loom("L1", free_from=4 * HOUR),
        loom("L2", calendar=Calendar(downtime=((5 * HOUR, 7 * HOUR),))),
    ]
    # From hour 2: L2 alone 2 m, both 2 m by hour 5, L1 alone 2 m by hour 7, both 4 m by hour 9.
    [slot] = rough_cut(mill([order("X", release=2 * HOUR)], looms)).optimised.slots["cloth"]
    assert (slot.start, slot.end) == pytest.approx((2 * HOUR, 9 * HOUR), abs=0.01)


def two_groups(looms, **details):
    problem = mill(
        [order("X", "A"), order("Y", "W")],
        looms,
        {"A": Fabric("cloth", 60), "W": Fabric("wide", 60)},
        panels={("loom", "cloth"): 1, ("loom", "wide"): 1, ("narrow", "cloth"): 1},
    )
    return replace(problem, **details)


def test_the_only_loom_that_fits_a_group_is_kept_for_it():
    assert rough_cut(two_groups([loom("L1"), loom("L2", "narrow")])).optimised.cost == 20


def test_a_loom_that_never_works_is_dealt_to_no_group():
    looms = [loom("L0", free_from=20 * 366 * 24 * HOUR), loom("L1"), loom("L2")]
    assert rough_cut(two_groups(looms)).optimised.cost == 20


def test_too_few_looms_for_the_groups_is_explained():
    with pytest.raises(NoPlanError, match="No loom is left for fabric group “wide”"):
        rough_cut(two_groups([loom()]))


def test_fixing_more_looms_than_there_are_is_explained():
    with pytest.raises(NoPlanError, match="3 looms of group “loom”, which has 2"):
        rough_cut(two_groups([loom("L1"), loom("L2")], pooled_looms={("loom", "wide"): 3}))


@settings(max_examples=cases(40))
@given(tiny_mills("none"))
def test_the_optimised_sequence_is_the_best_of_all(problem):
    problem = replace(problem, fabrics=dict.fromkeys("ABC", Fabric("cloth", 60)))
    plans = (
        {"cloth": PoolPlan(problem.looms, jobs)} for jobs in permutations(net_demand(problem).jobs)
    )
    best = min(check(problem, plan).cost for plan in plans)
    assert rough_cut(problem).optimised.cost == pytest.approx(best, abs=1e-5)
