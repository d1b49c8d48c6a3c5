"""The best plan of a tiny mill, by trying them all hour by hour. It uses none of the product."""

from collections import Counter
from itertools import count, permutations, product

from planning.worktime import HOUR
from tests.planning.hours import after, works


def best_score(problem):
    """(cost, late hours, style changes, finish in hours) of the best plan in whole metres."""
    choices = [list(_splits(problem, order)) for order in problem.orders]
    return min(
        _score(problem, sequence)
        for splits in product(*choices)
        for sequence in permutations([run for split in splits for run in split])
    )


def _splits(problem, order):
    group = problem.fabrics[order.product].group
    looms = [loom for loom in problem.looms if (loom.group, group) in problem.panels]
    for metres in product(range(order.metres + 1), repeat=len(looms)):
        runs = [(order, loom, part) for loom, part in zip(looms, metres, strict=True) if part]
        is_long_enough = len(runs) == 1 or min(metres) >= problem.rules.min_run_metres
        if sum(metres) == order.metres and len(runs) <= (order.max_looms or 9) and is_long_enough:
            yield runs


def _score(problem, sequence):
    rules = problem.rules
    free = {loom.code: loom.free_from // HOUR for loom in problem.looms}
    holds = {loom.code: loom.mounted for loom in problem.looms}
    crews, ends, changes = Counter(), Counter(), 0
    for order, loom, metres in sequence:
        start, setup = max(free[loom.code], order.release // HOUR), rules.tie_in // HOUR
        if holds[loom.code] != order.product:
            changes += 1
            pair = (holds[loom.code], order.product)
            setup = problem.changeovers.get(pair, rules.style_change) // HOUR
            if setup and rules.setup_crews:
                start = next(
                    hour
                    for hour in count(start)
                    if works(loom.calendar, hour)
                    and all(
                        crews[h] < rules.setup_crews
                        for h in range(hour, after(loom.calendar, hour, setup))
                    )
                )
                crews.update(range(start, after(loom.calendar, start, setup)))
        beam_changes = (metres - 1) // rules.beam_metres if rules.beam_metres else 0
        work = setup + metres * 100 // loom.picks_per_min + beam_changes * rules.tie_in // HOUR
        free[loom.code], holds[loom.code] = after(loom.calendar, start, work), order.product
        ends[order.code] = max(ends[order.code], free[loom.code])

    cost, late_hours = changes * rules.style_change_cost, 0
    for order in problem.orders:
        arrives = ends[order.code] * HOUR + rules.finishing + order.transit
        late = max(0, arrives - order.due) // HOUR
        late_hours += late
        cost += late * order.late_cost_per_day // 24
        cost += order.cutoff_loss if order.cutoff is not None and arrives > order.cutoff else 0
    return cost, late_hours, changes, max(ends.values())
