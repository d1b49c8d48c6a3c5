"""Tiny grain plants, written out or drawn at random."""

from hypothesis import strategies as st

from planning.limits import Limits, Watch
from planning.sieving.problem import Goal, Mode, Order, Pin, Problem, Process, Product
from planning.sieving.solve import solve


def mill(days, processes, orders, products=(), **details):
    """Orders are (product, quantity, due day[, weight]), and are named O1, O2 and so on."""
    named = {code for process in processes for code in process.yields} | {o[0] for o in orders}
    plain = sorted(named - {product.code for product in products})
    return Problem(
        days=tuple(f"day {number}" for number in range(1, days + 1)),
        products=(*products, *map(Product, plain)),
        processes=tuple(processes),
        orders=tuple(Order(f"O{number}", *order) for number, order in enumerate(orders, 1)),
        **details,
    )


def watch(iterations=3000):
    return Watch(Limits(iterations=iterations))


def solved(problem):
    return solve(problem, watch())


def shares(checked):
    return [[(run.process, round(run.share, 6)) for run in runs] for runs in checked.plan]


@st.composite
def mills(draw, goal, mode=Mode.WHOLE_DAYS):
    is_whole, small = mode == Mode.WHOLE_DAYS, st.integers(0, 3)
    days = draw(st.integers(2, 4 if is_whole else 3))
    products = [
        Product(code, draw(st.sampled_from([0, 0, 1, 3])), draw(small) / 2, draw(small) * 3)
        for code in "ABC"
    ]
    processes = [
        Process(
            code,
            {product.code: draw(st.integers(0, 4)) for product in products},
            setup_share=draw(st.sampled_from([0, 0.25, 0.6])),
            setup_cost=draw(small),
            day_cost=draw(small),
        )
        for code in ("PQR" if is_whole else "PQ")
    ]
    weights = st.sampled_from([1, 1, 0, 2, 7] if is_whole else [1])
    order = st.tuples(st.sampled_from("ABC"), st.integers(1, 3), st.integers(0, days), weights)
    codes = st.sampled_from([None, *(process.code for process in processes)])
    pin = st.builds(Pin, st.integers(0, days - 1), codes, st.booleans())
    pins = st.lists(pin.filter(lambda p: p.process or not p.is_fixed), unique_by=lambda p: p.day)
    return mill(
        days,
        processes,
        draw(st.lists(order, min_size=2, max_size=6)),
        products,
        goal=Goal(goal),
        mode=mode,
        most_changes=draw(st.sampled_from([None, 1, 2])),
        mounted=draw(codes),
        pins=tuple(draw(st.just([]) | pins)[:2]),
    )
