"""Weaving problems in which a loom weaves a metre an hour and an hour late costs `rate`."""

from hypothesis import strategies as st

from planning.limits import Limits, Watch
from planning.weaving.problem import Fabric, Loom, Order, Problem, Rules
from planning.weaving.solve import solve
from planning.worktime import HOUR, Calendar
from tests.planning.hours import calendars, hours

FABRICS = {product: Fabric("cloth", picks_per_cm=60) for product in "ABC"}


def loom(code="L1", group="loom", picks_per_min=100, **details):
    return Loom(code, group, picks_per_min, **details)


def order(code, product="A", metres=10, due=0, rate=1, **details):
    return Order(code, product, metres, due * HOUR, late_cost_per_day=24 * rate, **details)


def mill(orders, looms=None, fabrics=FABRICS, changeovers=(), panels=None, **rules):
    return Problem(
        fabrics=fabrics,
        looms=(loom(),) if looms is None else tuple(looms),
        orders=tuple(orders),
        panels=panels or {("loom", "cloth"): 1},
        changeovers=dict(changeovers),
        rules=Rules(**rules),
    )


def planned(problem, iterations=20_000, seed=0):
    return solve(problem, Watch(Limits(seed=seed, iterations=iterations)))


@st.composite
def _looms(draw, most, speeds):
    return [
        loom(
            f"L{number}",
            group="loom" if number == 0 else draw(st.sampled_from(["loom", "narrow"])),
            picks_per_min=draw(speeds),
            mounted=draw(st.sampled_from([None, *"ABC"])),
            free_from=draw(st.just(0) | hours(0, 6)),
            calendar=draw(st.just(Calendar()) | calendars()),
        )
        for number in range(draw(st.integers(1, most)))
    ]


@st.composite
def _orders(draw, least, most, metres, max_looms):
    return [
        order(
            f"O{number}",
            product=draw(st.sampled_from("ABC")),
            metres=draw(metres),
            due=draw(st.integers(-3, 25)),
            rate=draw(st.integers(0, 5)),
            value=draw(st.integers(0, 100)),
            cutoff=draw(st.none() | hours(0, 30)),
            cutoff_loss=draw(st.integers(0, 40)),
            release=draw(st.just(0) | hours(0, 10)),
            transit=draw(hours(0, 2)),
            max_looms=draw(max_looms),
        )
        for number in range(draw(st.integers(least, most)))
    ]


@st.composite
def _mills(draw, orders, looms, fabrics, min_runs, beams):
    pairs = st.sampled_from([(a, b) for a in "ABC" for b in "ABC" if a != b])
    return mill(
        draw(orders),
        draw(looms),
        draw(fabrics),
        changeovers=draw(st.dictionaries(pairs, hours(0, 5), max_size=4)),
        panels={("loom", "cloth"): 1, ("loom", "wide"): 1, ("narrow", "cloth"): 1},
        finishing=draw(hours(0, 2)),
        style_change=draw(hours(0, 4)),
        style_change_cost=draw(st.integers(0, 6)),
        tie_in=draw(hours(0, 1)),
        min_run_metres=draw(min_runs),
        beam_metres=draw(beams),
        setup_crews=draw(st.sampled_from([None, 1, 1, 2])),
    )


def tiny_mills(splits):
    """Every rule, in whole hours, small enough to try every plan in whole metres.

    `splits` is "none", "halves" (the shortest run allows no other split) or "any".
    """
    metres = st.sampled_from([1, 2, 3, 4]) if splits != "none" else st.integers(1, 6)
    return _mills(
        _orders(1, 4 if splits == "none" else 3, metres, st.just(1 if splits == "none" else None)),
        _looms(2, st.sampled_from([50, 100])),
        st.just({**FABRICS, "C": Fabric("wide", 60)}),
        st.just(2 if splits == "halves" else 0),
        st.sampled_from([None, 3]),
    )


def odd_mills():
    """Every rule, with figures that divide nothing evenly, and too large for a proof."""
    fabric = st.builds(
        Fabric,
        group=st.sampled_from(["cloth", "cloth", "wide", "fits nothing"]),
        picks_per_cm=st.floats(5, 60),
        efficiency=st.floats(0.5, 1),
        seconds_share=st.floats(0, 0.2),
        stock=st.sampled_from([0, 0, 12.5]),
    )
    metres = st.integers(1, 90_000).map(lambda millimetres: millimetres / 1000)
    return _mills(
        _orders(15, 25, metres, st.sampled_from([None, None, 1, 2])),
        _looms(7, st.floats(80, 600)),
        st.fixed_dictionaries(dict.fromkeys("ABC", fabric)),
        st.sampled_from([0, 3.3, 20]),
        st.sampled_from([None, 7.7, 40]),
    )
