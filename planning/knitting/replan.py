"""Searches on from a knitting plan, keeping its pins.

A run under way becomes downtime of its machine. A pinned run becomes a rate of its own, which must
have one run of just its length.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from planning.board.bars import Bar, Pin, lines_of
from planning.board.improving import Start
from planning.knitting.problem import Problem, Rate, Run, Style
from planning.knitting.search.floor import Floor, Layout
from planning.knitting.search.pack import Packing
from planning.knitting.search.population import STEPS_A_SECOND, Population
from planning.knitting.shop import KnittingShop
from planning.knitting.solve import Solution, solve
from planning.limits import CHAINS, Budget, Stage, Watch
from planning.worktime import HOUR

ENOUGH_STEPS_PER_RATE_PAIR = 600
HEAT_OF_A_MOVE = 0.3


def search(
    shop: KnittingShop, start: Start, watch: Watch, is_finished: bool = False
) -> Iterator[list[Bar]]:
    """`is_finished` is that of the main solver, which plans where there is no older plan."""
    started = start.under_way

    def bars_of(solution: Solution) -> list[Bar]:
        runs = enumerate(solution.study.plan.runs, start=start.first_new_id)
        return started + [_bar(number, run) for number, run in runs]

    def keep(make: Callable[[], Solution]) -> None:
        start.keep(lambda: bars_of(make()))

    if start.known:
        yield from _search_on(shop, start, started, watch)
    else:
        quietly = Stage(watch, 1.0, is_quiet=True)
        yield bars_of(solve(after_running(shop, started), quietly, is_finished, keep))


def _search_on(
    shop: KnittingShop, start: Start, started: list[Bar], watch: Watch
) -> Iterator[list[Bar]]:
    # Times are whole seconds, so a pinned run's rate is bent to fit its quantity exactly.
    pinned = {
        bar.id: replace(shop.rate(bar), per_hour=HOUR * bar.quantity / shop.work(bar))
        for bar in start.bars
        if bar.pin in (Pin.MACHINE, Pin.TIME)
    }
    packing = Packing(after_running(shop, started), list(pinned.values()))
    floors = [Floor(packing, watch.limits.seed, chain) for chain in range(CHAINS)]
    if not len(floors[0].all_machines):
        return
    bars_of = _load(floors, shop, start, pinned)
    rates = floors[0].mill.rates.copy()
    floors[0].descend(floors[0].all_machines)
    budget = Budget(watch, 1.0, ENOUGH_STEPS_PER_RATE_PAIR * len(packing.rates) ** 2)
    steps = min(budget.steps, CHAINS * STEPS_A_SECOND * watch.remaining)
    population = Population(floors, watch.limits.seed, HEAT_OF_A_MOVE * start.move_cost or math.inf)

    def plan_of(layout: Layout) -> list[Bar]:
        floor = Floor(packing, 0, 0)
        floor.mill.rates[:] = rates
        floor.restore(layout)
        return started + list(_bars(floor, bars_of, start.first_new_id))

    def on_round(best: Layout) -> bool:
        start.keep(lambda: plan_of(best))
        return True

    yield plan_of(population.cool(floors[0].layout(), budget, steps, lambda: CHAINS, on_round))


def after_running(shop: KnittingShop, started: list[Bar]) -> Problem:
    problem, running = shop.problem, {bar.machine: bar for bar in started}
    machines, made = [], defaultdict[str, float](float)
    for machine in problem.machines:
        seconds, calendar = problem.window(machine), machine.calendar
        if bar := running.get(machine.code):
            seconds -= calendar.worked(bar.end)
            calendar = replace(calendar, downtime=(*calendar.downtime, (0, bar.end)))
            made[bar.job] += bar.quantity
        machines.append(replace(machine, seconds=seconds, calendar=calendar, running=None))
    styles = [
        Style(
            style.code,
            max(0, style.least - made[style.code]),
            max(0, style.most - made[style.code]),
        )
        for style in problem.styles
    ]
    rules = replace(problem.rules, allowance=0.0)
    return replace(problem, machines=tuple(machines), styles=tuple(styles), rules=rules)


def _load(
    floors: list[Floor], shop: KnittingShop, start: Start, pinned: dict[int, Rate]
) -> dict[int, Bar]:
    """Puts the plan on the floors. Returns the pinned bars by their rates."""
    packing, rates = floors[0].packing, floors[0].mill.rates
    # A pinned rate can equal the plain one, so they are told apart by identity.
    numbers = {id(rate): number for number, rate in enumerate(packing.rates)}
    idle, bars_of = floors[0].layout(), {}
    rates["cost"] = start.move_cost
    for code, line in lines_of(start.bars).items():
        machine = packing.machines[code]
        worked = packing.problem.machines[machine].calendar.worked
        for bar in line:
            number = numbers.get(id(pinned.get(bar.id) or shop.rate(bar)))
            is_full = idle.counts[machine] == idle.runs.shape[1]
            if bar.pin == Pin.STARTED or number is None or is_full:
                continue
            hours = bar.quantity / packing.rates[number].per_hour
            at = worked(int(bar.setup_start)) / HOUR
            idle.runs[machine, idle.counts[machine]] = number, hours, at
            idle.counts[machine] += 1
            rates["cost"][number] = 0.0
            if bar.pin:
                bars_of[number] = bar
                rates["is_pinned"][number], rates["least"][number] = True, hours
                rates["starts"][number] = worked(bar.start) / HOUR if bar.pin == Pin.TIME else -1
    for floor in floors:
        floor.mill.rates[:] = rates
        floor.restore(Layout(idle.runs, idle.counts, 0.0, idle.prices))
    return bars_of


def _bars(floor: Floor, pinned: dict[int, Bar], first: int) -> Iterator[Bar]:
    rates = [rate for machine in floor.all_machines for rate, _hours, _at in floor.line(machine)]
    for number, (rate, run) in enumerate(zip(rates, floor.plan(), strict=True), start=first):
        bar = pinned.get(rate) or _bar(number, run)
        yield bar._replace(setup_start=run.setup_start, end=run.end)


def _bar(number: int, run: Run) -> Bar:
    times = (run.setup_start, run.start, run.end)
    return Bar(number, run.product, run.machine, run.quantity, *times, run.cylinder)
