"""Iterated local search on the line of runs of one loom.

With a table of changeovers, a long line is like a salesman's tour: nearly every random move adds
hours of setup, and annealing freezes early. This search kicks the line, then mends it with the
best of all block exchanges and swaps near the kick that add little setup.

A line has the loom's head at place 0 and an end mark last. Times are the loom's working seconds.
"""

import math

from planning.dice import Dice, below, uniform
from planning.jit import Record, Records, inlined, kernel, routine

STOP = {
    "run": "i8",  # its row and column in the table of setups
    "duration": "f8",
    "release": "f8",
    "due": "f8",
    "cutoff": "f8",
    "cost_per_second": "f8",
    "cutoff_loss": "f8",
    "setup": "f8",  # this and what follows hold for its present place
    "entry_cost": "f8",
    "end": "f8",
    "cost_so_far": "f8",
    "is_disturbed": "?",
}
ARC = {"setup": "f8", "cost": "f8"}
LONGEST_KICKED_BLOCK = 8
MOST_KICKS_AT_ONCE = 3


@inlined
def _cost_at(stop: Record, end: float) -> float:
    loss = stop.cutoff_loss if end > stop.cutoff else 0.0
    return max(0.0, end - stop.due) * stop.cost_per_second + loss


@routine
def _time(line: Records, arcs: Records) -> float:
    for place in range(1, len(line)):
        before, stop = line[place - 1], line[place]
        arc = arcs[before.run, stop.run]
        stop.setup, stop.entry_cost = arc.setup, arc.cost
        stop.end = max(before.end, stop.release) + arc.setup + stop.duration
        stop.cost_so_far = before.cost_so_far + arc.cost + _cost_at(stop, stop.end)
    return line[len(line) - 1].cost_so_far


@inlined
def _follow(
    line: Records,
    arcs: Records,
    before: int,
    first: int,
    past: int,
    end: float,
    cost: float,
    limit: float,
) -> tuple[float, float]:
    """The end and cost once the block from `first` up to `past` has followed place `before`."""
    stop = line[first]
    arc = arcs[line[before].run, stop.run]
    end = max(end, stop.release) + arc.setup + stop.duration
    cost += arc.cost + _cost_at(stop, end)
    for place in range(first + 1, past):
        if cost >= limit:
            break
        stop = line[place]
        end = max(end, stop.release) + (stop.setup + stop.duration)
        cost += stop.entry_cost + _cost_at(stop, end)
    return end, cost


@inlined
def _rest(line: Records, place: int) -> float:
    """What the stops after a place cost now."""
    return line[len(line) - 1].cost_so_far - line[place].cost_so_far


@inlined
def _exchange_cost(
    line: Records, arcs: Records, x: int, y: int, z: int, added: float, limit: float
) -> float:
    """With the blocks from x to y and y to z exchanged. It gives up once it reaches `limit`."""
    inner = limit - (_rest(line, z) if added >= 0 else 0.0)
    end, cost = _follow(line, arcs, x - 1, y, z, line[x - 1].end, line[x - 1].cost_so_far, inner)
    end, cost = _follow(line, arcs, z - 1, x, y, end, cost, inner)
    if cost >= inner:
        return limit
    return _follow(line, arcs, y - 1, z, len(line), end, cost, limit)[1]


@inlined
def _swap_cost(line: Records, arcs: Records, x: int, y: int, added: float, limit: float) -> float:
    inner = limit - (_rest(line, y + 1) if added >= 0 else 0.0)
    end, cost = _follow(
        line, arcs, x - 1, y, y + 1, line[x - 1].end, line[x - 1].cost_so_far, inner
    )
    end, cost = _follow(line, arcs, y, x + 1, y, end, cost, inner)
    end, cost = _follow(line, arcs, y - 1, x, x + 1, end, cost, inner)
    if cost >= inner:
        return limit
    return _follow(line, arcs, x, y + 1, len(line), end, cost, limit)[1]


@inlined
def _added(line: Records, arcs: Records, before: int, place: int) -> float:
    """The setup that a stop gains by following the stop at `before`."""
    return arcs[line[before].run, line[place].run].setup - line[place].setup


@routine
def _exchange(line: Records, spare: Records, x: int, y: int, z: int) -> None:
    for place in range(x, z):
        spare[place] = line[place]
    for place in range(x, z):
        source = place + y - x
        line[place] = spare[source if source < z else source - (z - x)]
    line[x].is_disturbed = line[x + z - y].is_disturbed = line[z].is_disturbed = True


@inlined
def _best_exchange(
    line: Records, arcs: Records, a: int, allowance: float, best: float
) -> tuple[float, int, int, int]:
    """Three cuts a, b, c in ring order: what stood before each now leads to the next."""
    last = len(line) - 1
    found = (best, 0, 0, 0)
    for step in range(1, last - 1):
        b = a + step - (last if a + step > last else 0)
        first_added = arcs[line[a - 1].run, line[b].run].setup - line[a].setup
        if first_added > allowance:
            continue
        for further in range(a + step + 1, a + last):
            c = further - (last if further > last else 0)
            added = first_added - line[b].setup + _added(line, arcs, b - 1, c)
            added += arcs[line[c - 1].run, line[a].run].setup
            if added <= allowance:
                x, z = min(a, min(b, c)), max(a, max(b, c))
                y = a + b + c - x - z
                cost = _exchange_cost(line, arcs, x, y, z, added, found[0])
                if cost < found[0]:
                    found = (cost, x, y, z)
    return found


@inlined
def _best_swap(
    line: Records, arcs: Records, a: int, allowance: float, best: float
) -> tuple[int, int]:
    last = len(line) - 1
    first = second = 0
    for b in range(1, last if a < last else 0):
        x, y = min(a, b), max(a, b)
        if y - x < 2:
            continue
        added = _added(line, arcs, x - 1, y) + _added(line, arcs, y, x + 1)
        added += _added(line, arcs, y - 1, x) + _added(line, arcs, x, y + 1)
        if added <= allowance:
            cost = _swap_cost(line, arcs, x, y, added, best)
            if cost < best:
                best, first, second = cost, x, y
    return first, second


@routine
def _mend_at(line: Records, arcs: Records, spare: Records, place: int, allowance: float) -> None:
    """Make the best move that cuts the line just before a place, if any gains."""
    present = line[len(line) - 1].cost_so_far - 1e-7
    cost, x, y, z = _best_exchange(line, arcs, place, allowance, present)
    first, second = _best_swap(line, arcs, place, allowance, cost)
    if first:
        _exchange(line, spare, first, second, second + 1)
        _exchange(line, spare, first + 1, first + 2, second + 1)
    elif x:
        _exchange(line, spare, x, y, z)
    if first or x:
        _time(line, arcs)


@routine
def _mend(line: Records, arcs: Records, spare: Records, allowance: float, dice: Dice) -> float:
    _time(line, arcs)
    last = len(line) - 1
    place, calm = below(dice, last), 0
    while calm < last:
        place, calm = place % last + 1, calm + 1
        if line[place].is_disturbed:
            line[place].is_disturbed, calm = False, 0
            _mend_at(line, arcs, spare, place, allowance)
    return line[last].cost_so_far


@inlined
def _kick(line: Records, spare: Records, dice: Dice) -> None:
    """Move a short block a good way forward or back."""
    last = len(line) - 1
    x = 1 + below(dice, last - 2)
    size = 1 + below(dice, min(LONGEST_KICKED_BLOCK, last - 1 - x))
    z = x + size + 1 + below(dice, min(last // 2, last - x - size))
    _exchange(line, spare, x, x + size if below(dice, 2) else z - size, z)


@inlined
def _copy(source: Records, target: Records) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@kernel
def search_line(
    lines: Records, arcs: Records, usual_change: float, kicks: int, tolerance: float, dice: Dice
) -> None:
    """The rows of `lines` are the present line, the best one, and two for scratch.

    A mended line that is dearer by about `tolerance` of the cost may still replace the present.
    """
    present, best, trial, spare = lines[0], lines[1], lines[2], lines[3]
    present_cost, best_cost = _time(present, arcs), _time(best, arcs)
    for _ in range(kicks):
        _copy(present, trial)
        for _ in range(1 + below(dice, MOST_KICKS_AT_ONCE)):
            _kick(trial, spare, dice)
        # A kick shifts everything after it, so a gain can open up far from its cuts.
        for _ in range(2):
            trial[1 + below(dice, len(trial) - 1)].is_disturbed = True
        allowance = usual_change * (0.2 + 0.6 * uniform(dice))
        cost = _mend(trial, arcs, spare, allowance, dice)
        if cost <= present_cost * (1 - tolerance * math.log(1 - uniform(dice))):
            _copy(trial, present)
            present_cost = cost
        if cost < best_cost:
            _copy(trial, best)
            best_cost = cost
