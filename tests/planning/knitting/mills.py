"""Small knitting mills, and their best plans by brute force."""

import math
from collections import Counter
from itertools import combinations, pairwise, permutations, product

from hypothesis import strategies as st
from ortools.linear_solver import pywraplp

from planning.knitting.problem import Machine, Problem, Rate, Rules, Style
from planning.knitting.solve import solve
from planning.limits import Limits, Watch
from planning.worktime import HOUR, Calendar

ROUND_THE_CLOCK = (Calendar(),)


def mill(machines, cylinders, styles, rates, change=(0, 0), needle=(0, 0), **more):
    """Machines are (code, hours, mounted[, calendar]); setups are (hours, cost)."""
    return Problem(
        tuple(Machine(code, hours * HOUR, *rest) for code, hours, *rest in machines),
        cylinders,
        tuple(Style(*style) for style in styles),
        tuple(Rate(*rate) for rate in rates),
        Rules(change[0] * HOUR, change[1], needle[0] * HOUR, needle[1], more.pop("allowance", 0)),
        **more,
    )


def solved(problem, is_finished=False, seed=0):
    return solve(problem, Watch(Limits(seed=seed, iterations=6000)), is_finished)


@st.composite
def tiny_mills(draw, calendars=ROUND_THE_CLOCK):
    count, types = draw(st.integers(2, 3)), ["A", "B", "C"]
    machines = [
        (
            f"M{number}",
            draw(st.sampled_from([6, 10, 12])),
            draw(st.sampled_from([*types, None])),
            draw(st.sampled_from(calendars)),
        )
        for number in range(count)
    ]
    mounted = Counter(machine[2] for machine in machines)
    cylinders = {code: mounted[code] or draw(st.sampled_from([1, 1, 1, 0, 2])) for code in types}
    styles = [
        (code, *draw(st.sampled_from([(0, math.inf), (0, 8), (0, 15), (3, 12), (9, 9), (14, 30)])))
        for code in "PQR"
    ]
    pairs = st.tuples(st.sampled_from(types), st.sampled_from("PQR"))
    rates = [
        (machine[0], *pair, draw(st.integers(1, 4)), draw(st.integers(-1, 6)))
        for machine in machines
        for pair in draw(st.lists(pairs, min_size=2, max_size=5 - count, unique=True))
    ]
    change = (draw(st.integers(0, 2)), draw(st.sampled_from([0, 3])))
    needle = (draw(st.integers(0, 1)), draw(st.sampled_from([0, 2])))
    return mill(machines, cylinders, styles, rates, change, needle)


def brute_force(problem):
    """The least shortfall, then the most contribution, with each rate used at most once.

    It tries every sequence of runs on every machine, and every order of their cylinder changes.
    """
    options = []
    for machine in problem.machines:
        own = [rate for rate in problem.rates if rate.machine == machine.code]
        options.append([line for n in range(len(own) + 1) for line in permutations(own, n)])
    best = (math.inf, 0)
    for lines in product(*options):
        changes = [
            (number, place, held, rate.cylinder)
            for number, (machine, line) in enumerate(zip(problem.machines, lines, strict=True))
            for place, (held, rate) in enumerate(
                zip([machine.mounted, *(rate.cylinder for rate in line)], line, strict=False)
            )
            if held != rate.cylinder
        ]
        in_use = Counter(machine.mounted for machine in problem.machines)
        orders = list(_orders(problem, changes, in_use))
        if orders and _best_loads(problem, lines, changes, []) < best:
            best = min(best, *(_best_loads(problem, lines, changes, order) for order in orders))
    return best[0], -best[1]


def _orders(problem, changes, in_use):
    """Groups of changes that start together, such that no group leaves a type overused."""
    if not changes:
        yield []
    upcoming = list({change[0]: change for change in reversed(changes)}.values())
    for size in range(1, len(upcoming) + 1):
        for group in combinations(upcoming, size):
            after = in_use.copy()
            after.subtract(change[2] for change in group)
            after.update(change[3] for change in group)
            if all(after[code] <= owned for code, owned in problem.cylinders.items()):
                rest = [change for change in changes if change not in group]
                yield from ([group, *later] for later in _orders(problem, rest, after))


def _best_loads(problem, lines, changes, order):
    solver, rules = pywraplp.Solver.CreateSolver("GLOP"), problem.rules
    changing = {change[:2] for change in changes}
    starts, made, money = {}, {style.code: 0 for style in problem.styles}, 0
    for number, (machine, line) in enumerate(zip(problem.machines, lines, strict=True)):
        free = 0
        for place, rate in enumerate(line):
            start = starts[number, place] = solver.NumVar(0, math.inf, "")
            hours, changes_here = solver.NumVar(0, math.inf, ""), (number, place) in changing
            solver.Add(start >= free)
            free = (
                start + (rules.needle_change + changes_here * rules.cylinder_change) / HOUR + hours
            )
            made[rate.product] += rate.per_hour * hours
            money += rate.per_hour * rate.margin * hours - rules.needle_change_cost
            money -= changes_here * rules.cylinder_change_cost
        if line:
            solver.Add(free - hours <= (machine.seconds - 1) / HOUR)  # a run is never empty
            solver.Add(free <= machine.seconds / HOUR)
    for group in order:
        for one, other in pairwise(group):
            solver.Add(starts[one[:2]] == starts[other[:2]])
    for group, following in pairwise(order):
        solver.Add(starts[group[0][:2]] <= starts[following[0][:2]])
    shorts = [solver.NumVar(0, style.least, "") for style in problem.styles]
    for style, short in zip(problem.styles, shorts, strict=True):
        solver.Add(made[style.code] + short >= style.least)
        solver.Add(made[style.code] + short <= min(style.most, 1e6))
    solver.Maximize(money - 1e4 * sum(shorts))
    if solver.Solve() != solver.OPTIMAL:
        return (math.inf, 0)
    short = sum(short.solution_value() for short in shorts)
    return round(short, 6), -round(solver.Objective().Value() + 1e4 * short, 6)
