"""A scheduler's edits. Each gives a timed plan that has passed the checker, or is refused."""

from collections.abc import Sequence

from planning.board.bars import (
    Bar,
    Pin,
    RefusedError,
    jobs_of,
    lines_of,
    next_id,
    turn_between,
)
from planning.board.shop import Shop
from planning.board.timing import retime, soonest
from planning.result import message
from planning.worktime import HORIZON, HORIZON_YEARS


def settle(shop: Shop, bars: Sequence[Bar], *needed: Bar) -> list[Bar]:
    """`needed` must not be cut off by the end of the period."""
    timed = retime(shop, bars).bars
    kept = {bar.id for bar in timed}
    for bar in needed:
        if bar.id not in kept:
            raise _refusal("%(machine)s has no hours left for %(job)s there.", bar)
    if endless := next((bar for bar in timed if bar.end > HORIZON), None):
        text = "%(job)s would find no working time on %(machine)s within %(years)d years."
        raise _refusal(text, endless, years=HORIZON_YEARS)
    if violations := shop.verdict(timed).violations:
        raise RefusedError(violations[0].message)
    return timed


def move(
    shop: Shop, bars: Sequence[Bar], number: int, machine: str, start: int, snap: int = 0
) -> list[Bar]:
    """It goes before the first bar whose middle is after `start`, and not before that moment.

    Dropped on another bar, or within `snap` of where it could start, it starts as soon as it can.
    """
    bar, others = _taken(bars, number)
    _check_free_to_move(bar, machine)
    moved = _placed(shop, bar, machine, start, others)
    steps = jobs_of(others)[bar.job] if shop.is_batch else []
    ready = max([shop.release(bar.job), *(step.end for step in steps if step.step < bar.step)])
    if ready > 0 and start + snap < ready:
        text = "%(job)s cannot start before its release."
        if ready > shop.release(bar.job):
            text = "This step of %(job)s cannot start before the one before it ends."
        raise _refusal(text, bar)
    line = lines_of(others)[machine]
    ahead = [other for other in line if other.setup_start <= moved.setup_start]
    first = soonest(shop, ahead[-1] if ahead else None, moved, ready)
    is_on_a_bar = any(other.setup_start <= start < other.end for other in line)
    if not is_on_a_bar and start > first.start + snap:
        moved = moved._replace(not_before=start)
    moved_end = max(moved.setup_start, first.start) + shop.work(moved)
    put_off = _put_off(shop, [step for step in steps if step.step > bar.step], moved_end)
    return settle(shop, [*(put_off.get(other.id, other) for other in others), moved], moved)


def split(shop: Shop, bars: Sequence[Bar], number: int, quantity: float, machine: str) -> list[Bar]:
    """The part that is split off starts at about the same time, or follows on the same machine."""
    bar, others = _taken(bars, number)
    _check_divisible(shop, bar)
    if not 0 < quantity < bar.quantity:
        text = "The part to split off must be between 0 and the run's %(quantity)s."
        raise _refusal(text, bar, quantity=bar.quantity)
    rest = bar._replace(quantity=round(bar.quantity - quantity, 6))
    part = bar._replace(id=next_id(bars), quantity=quantity, pin=Pin.NONE, not_before=0)
    if machine == bar.machine:
        part = part._replace(setup_start=bar.setup_start + 0.5)
    else:
        part = _placed(shop, part, machine, bar.start, others)
    return settle(shop, [*others, rest, part], part)


def merge(shop: Shop, bars: Sequence[Bar], number: int, taken: Sequence[int]) -> list[Bar]:
    """The bar takes over the quantities of others of its job."""
    bar, others = _taken(bars, number)
    _check_divisible(shop, bar)
    given = [other for other in others if other.id in taken and other.job == bar.job]
    if not given:
        raise _refusal("%(job)s has no other run to merge with.", bar)
    for other in given:
        _check_free_to_move(other, machine="")
    quantity = round(bar.quantity + sum(other.quantity for other in given), 6)
    kept = [other for other in others if other not in given]
    return settle(shop, [*kept, bar._replace(quantity=quantity)], bar)


def resize(shop: Shop, bars: Sequence[Bar], number: int, quantity: float) -> list[Bar]:
    """Only where quantities are free. To zero takes the bar away."""
    bar, others = _taken(bars, number)
    if quantity == 0:
        _check_free_to_move(bar, machine="")
        return settle(shop, others)
    return settle(shop, [*others, bar._replace(quantity=quantity)], bar)


def pin(shop: Shop, bars: Sequence[Bar], number: int, how: Pin) -> list[Bar]:
    bar, others = _taken(bars, number)
    if bar.pin == Pin.STARTED:
        _check_free_to_move(bar, bar.machine)
    return settle(shop, [*others, bar._replace(pin=how)], bar)


def _refusal(template: str, bar: Bar, **values: float) -> RefusedError:
    return RefusedError(message(template, job=bar.job, machine=bar.machine, **values))


def _taken(bars: Sequence[Bar], number: int) -> tuple[Bar, list[Bar]]:
    bar = next((bar for bar in bars if bar.id == number), None)
    if bar is None:
        raise RefusedError(message("That bar is no longer in the plan."))
    return bar, [other for other in bars if other is not bar]


def _check_free_to_move(bar: Bar, machine: str) -> None:
    if bar.pin == Pin.STARTED:
        raise _refusal("%(job)s is under way on %(machine)s, and stays there.", bar)
    if bar.pin == Pin.TIME:
        raise _refusal("%(job)s is pinned in time on %(machine)s. Unpin it first.", bar)
    if bar.pin == Pin.MACHINE and machine != bar.machine:
        raise _refusal("%(job)s is pinned to %(machine)s. Unpin it first.", bar)


def _check_divisible(shop: Shop, bar: Bar) -> None:
    if shop.is_batch:
        raise _refusal("Lot %(job)s is dyed whole. To split or merge it, change the lots.", bar)


def _placed(shop: Shop, bar: Bar, machine: str, start: int, others: Sequence[Bar]) -> Bar:
    """With its turn on the machine, and the variant that needs the least setup there."""
    if machine not in shop.stations:
        raise RefusedError(message("There is no machine %(machine)s.", machine=machine))
    if not (placings := shop.placings(bar, machine)):
        raise RefusedError(shop.misfit(bar, machine))
    line = lines_of(others)[machine]
    passed = [
        other
        for other in line
        if other.pin == Pin.STARTED or other.setup_start + other.end <= 2 * start
    ]
    before = passed[-1] if passed else None
    after = line[len(passed)] if len(passed) < len(line) else None
    turn = turn_between(before, after, max(start, before.end if before else 0))
    placed = min(placings, key=lambda placing: shop.setup(before, placing))
    return placed._replace(setup_start=turn, not_before=0)


def _put_off(shop: Shop, later_steps: Sequence[Bar], turn: float) -> dict[int, Bar]:
    """They give up their turns, or they would hold their machines while they wait."""
    put_off = {}
    for step in later_steps:
        if step.pin != Pin.TIME:
            turn = max(step.setup_start, turn)
            put_off[step.id] = step._replace(setup_start=turn)
            turn += shop.work(step)
    return put_off
