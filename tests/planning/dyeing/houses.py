"""Small dye houses in whole hours, and their best plans by trying them all."""

import math
from itertools import count

from hypothesis import strategies as st

from planning.dyeing.problem import Goal, Lot, Machine, Problem, Recipe, Step
from planning.dyeing.solve import solve
from planning.limits import Limits, Watch
from planning.worktime import HOUR, Calendar
from tests.planning.hours import after, calendars, hours, works


def recipe(code, *steps, **details):
    return Recipe(
        code, tuple(Step(n, kind, h * HOUR) for n, (kind, h) in enumerate(steps, 1)), **details
    )


def house(lots, machines, *recipes, cleaning=(), goal=Goal.MAKESPAN):
    return Problem(tuple(machines), {r.code: r for r in recipes}, tuple(lots), dict(cleaning), goal)


def planned(problem, iterations=3000):
    return solve(problem, Watch(Limits(iterations=iterations)))


@st.composite
def houses(draw, least_lots, most_lots, most_steps, most_machines):
    depths, kinds = st.sampled_from([None, 1, 2, 2]), st.sampled_from(["HT", "jigger"])
    machines = [
        Machine(
            f"M{number}",
            kind=["HT", "jigger"][number] if number < 2 else draw(kinds),
            min_kg=0 if number < 2 else draw(st.sampled_from([0, 60])),
            max_kg=math.inf if number < 2 else draw(st.sampled_from([60, 100])),
            free_from=draw(st.just(0) | hours(0, 4)),
            last_depth=draw(depths),
            calendar=draw(st.just(Calendar()) | calendars()),
        )
        for number in range(draw(st.integers(2, most_machines)))
    ]
    steps = st.lists(st.tuples(kinds, st.integers(1, 4)), min_size=1, max_size=most_steps)
    lots = [
        Lot(
            f"L{number}",
            depth=draw(depths),
            kg=draw(st.sampled_from([None, 50, 80, 120])),
            recipe=draw(st.sampled_from([None, "A", "B"])),
            release=draw(st.just(0) | hours(0, 6)),
            due=draw(st.none() | hours(0, 14)),
            late_cost_per_day=24 * draw(st.integers(0, 4)),
        )
        for number in range(draw(st.integers(least_lots, most_lots)))
    ]
    pairs = st.tuples(kinds, st.integers(1, 2), st.integers(1, 2))
    return house(
        lots,
        machines,
        recipe("A", *draw(steps)),
        recipe("B", *draw(steps), max_depth=1),
        cleaning=draw(st.dictionaries(pairs, hours(1, 3))),
        goal=draw(st.sampled_from(Goal)),
    )


def best_score(problem):
    """(objective, late hours) over every recipe, machine and order of steps, hour by hour."""
    floor = {m.code: (m.free_from // HOUR, m.last_depth, None) for m in problem.machines}
    return min(
        _scores(problem, floor, {lot: (None, lot.release // HOUR) for lot in problem.lots}, -1)
    )


def _scores(problem, floor, lots, latest_start):
    if all(steps == () for steps, _ready in lots.values()):
        late = {
            lot: max(0, end - lot.due // HOUR)
            for lot, (_, end) in lots.items()
            if lot.due is not None
        }
        cost = sum(lot.late_cost_per_day // 24 * hours_late for lot, hours_late in late.items())
        finish = max(end for _, end in lots.values())
        yield finish if problem.goal == Goal.MAKESPAN else cost, sum(late.values())
    for lot, (left, ready) in lots.items():
        for steps in [left] if left is not None else _recipes(problem, lot):
            for machine in problem.machines if steps else []:
                if (
                    machine.kind == steps[0].kind
                    and machine.min_kg <= (lot.kg or 60) <= machine.max_kg
                ):
                    length = steps[0].seconds // HOUR
                    start = _start(problem, machine, floor[machine.code], lot, ready, length)
                    if start >= latest_start:  # every plan can be listed by its starts
                        now = {**floor, machine.code: (start + length, lot.depth, lot)}
                        yield from _scores(
                            problem, now, {**lots, lot: (steps[1:], start + length)}, start
                        )


def _recipes(problem, lot):
    codes = [lot.recipe] if lot.recipe else ["A"] if lot.depth == 2 else ["A", "B"]
    return [problem.recipes[code].steps for code in codes]


def _start(problem, machine, state, lot, ready, length):
    free, depth, last = state
    cleaning = (
        0 if last == lot else problem.cleaning.get((machine.kind, depth, lot.depth), 0) // HOUR
    )
    hours_on = count(max(ready, after(machine.calendar, free, cleaning)))
    return next(h for h in hours_on if all(works(machine.calendar, h + n) for n in range(length)))
