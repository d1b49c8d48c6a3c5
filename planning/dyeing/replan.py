"""Searches on from a dye plan, keeping its pins."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from planning.arrays import NONE, Numbers
from planning.board.bars import Bar, Pin, jobs_of
from planning.board.improving import Start
from planning.dice import new_dice
from planning.dyeing.problem import Goal, Load, Lot, Machine, Problem, Recipe, Step
from planning.dyeing.search.pack import Packing
from planning.dyeing.search.repair import BEST, OCCUPANT, PLACE, STEP, WEIGHTS, Repair, repair
from planning.dyeing.shop import DyeingShop
from planning.dyeing.solve import Solution, solve
from planning.jit import Records, records
from planning.limits import CHAINS, Budget, Limits, Stage, Watch
from planning.worktime import DAY, HORIZON, HOUR

STEPS_TIMED_A_ROUND = 1_000_000
ENOUGH_MOVES_PER_STEP_PAIR = 400
HEAT, HEAT_OF_A_MOVE, COOLING = 0.05, 0.25, 30
AFRESH_SHARE = 0.6


def search(shop: DyeingShop, start: Start, watch: Watch) -> Iterator[list[Bar]]:
    started = start.under_way
    if not shop.jobs:
        return
    if not start.move_cost and len(started) == sum(bool(bar.pin) for bar in start.bars):
        # Nothing holds the plan, so the main search may do better by starting afresh.
        afresh = Stage(watch, AFRESH_SHARE if start.known else 1.0, is_quiet=True)

        def bars_of(solution: Solution) -> list[Bar]:
            loads = enumerate(solution.plan.loads, start=start.first_new_id)
            return started + [_bar(shop, number, load) for number, load in loads]

        yield bars_of(solve(shop.rest, afresh, lambda make: start.keep(lambda: bars_of(make()))))
    if start.known:
        yield _Repairer(shop, start, watch.limits.seed).improve(watch)


def _bar(shop: DyeingShop, number: int, load: Load) -> Bar:
    kg, times = shop.lots[load.lot].kg or 1, (load.start, load.start, load.end)
    return Bar(number, load.lot, load.machine, kg, *times, load.recipe, load.step)


def warm_up() -> None:
    problem = Problem((Machine("M", "K"),), {"R": Recipe("R", (Step(1, "K", 1),))}, (Lot("L"),))
    start = Start([Bar(1, "L", "M", 1, 0, 0, 1, "R", 1)], frozenset([1]), 1.0)
    next(search(DyeingShop(problem), start, Watch(Limits(iterations=1))))


class _Repairer:
    def __init__(self, shop: DyeingShop, start: Start, seed: int) -> None:
        self._shop, self._start = shop, start
        jobs = jobs_of(bar for bar in start.bars if bar.pin != Pin.STARTED)
        self._bars = [bar for code in shop.jobs for bar in jobs[code]]
        self._machines = {machine.code: place for place, machine in enumerate(shop.rest.machines)}
        horizon = min(HORIZON, 4 * max(bar.end for bar in self._bars) + 30 * DAY)
        self._packing = Packing(shop.rest, shop.work_left.jobs, horizon)
        steps, eligible = self._pack_steps(start)
        weights, self._hottest = self._weights(steps, start.move_cost)
        house = self._packing.new_house()
        occupants = records((2, len(self._machines)), **OCCUPANT)
        for field in ("free", "depth"):
            occupants[field] = house.occupants[0][field]
        occupants["lot"] = occupants["step"] = NONE
        places = records((3, len(steps)), **PLACE)
        places[:] = [
            (self._machines[bar.machine], bar.start, bar.start, bar.end) for bar in self._bars
        ]
        order = np.lexsort((places[0]["end"], places[0]["start"])).astype(np.int32)
        shared = house.machines, house.stretches, house.cleaning, steps, eligible
        self._chains = [
            Repair(
                *shared,
                occupants.copy(),
                places.copy(),
                np.stack([order] * 2),
                weights.copy(),
                new_dice(seed, stream),
            )
            for stream in range(CHAINS)
        ]

    def improve(self, watch: Watch) -> list[Bar]:
        count = len(self._bars)
        budget = Budget(watch, 1.0, ENOUGH_MOVES_PER_STEP_PAIR * count**2)
        moves = int(max(1, min(STEPS_TIMED_A_ROUND / count, budget.steps / 50)))
        with ThreadPoolExecutor(CHAINS) as threads:
            while budget.used < 1:
                heats = [self._hottest / COOLING**budget.used] * CHAINS
                list(threads.map(repair, self._chains, [moves] * CHAINS, heats))
                budget.spend(moves)
                self._start.keep(partial(self._plan, self._best_places()))
        return self._plan(self._best_places())

    def _best_places(self) -> Records:
        best = min(self._chains, key=lambda chain: chain.weights["best"][0])
        places: Records = best.places[BEST].copy()
        return places

    def _plan(self, places: Records) -> list[Bar]:
        codes, turns = list(self._machines), places[["machine", "turn"]].tolist()
        return self._start.under_way + [
            bar._replace(machine=codes[machine], setup_start=turn)
            for bar, (machine, turn) in zip(self._bars, turns, strict=True)
        ]

    def _pack_steps(self, start: Start) -> tuple[Records, Numbers]:
        packing, bars = self._packing, self._bars
        lots = {code: place for place, code in enumerate(self._shop.jobs)}
        numbers = {bar.id: place for place, bar in enumerate(bars)}
        steps, eligible = records(len(bars), **STEP), list[int]()
        steps["lot"] = [lots[bar.job] for bar in bars]
        for field in ("depth", "release", "due", "rate"):
            steps[field] = packing.lots[field][steps["lot"]]
        steps["is_first"] = np.diff(steps["lot"], prepend=-1) != 0
        steps["is_last"] = np.roll(steps["is_first"], -1)
        steps["former_machine"] = NONE
        for step, bar in zip(steps, bars, strict=True):
            visit = self._shop.visits[bar.job, bar.variant, bar.step]
            machines = [self._machines[bar.machine]] if bar.pin else visit.machines
            step["kind"], step["duration"] = packing.kinds.index(visit.kind), visit.duration
            step["machines_from"], step["machines_count"] = len(eligible), len(machines)
            step["pinned_start"] = bar.start if bar.pin == Pin.TIME else NONE
            eligible += machines
        for before, bar in start.places():
            step = steps[numbers[bar.id]]
            step["former_machine"] = self._machines[bar.machine]
            step["former_before"] = numbers[before.id] if before else NONE
        return steps, np.array(eligible, np.int32)

    def _weights(self, steps: Records, move_cost: float) -> tuple[Records, float]:
        """With the first temperature."""
        weights, span = records(1, **WEIGHTS), max(1.0, float(steps["duration"].mean()))
        second = float(steps["rate"].mean())
        weights["cost"] = 1.0
        if self._shop.problem.goal == Goal.MAKESPAN:
            weights["cost"], weights["finish"], second = 1e-6 / second / HOUR, 1 / HOUR, 1 / HOUR
        weights["guide"] = 0.5 * second / steps["is_last"].sum()
        weights["move"], weights["span"], weights["best"] = move_cost, span, math.inf
        return weights, min(HEAT * second * span, HEAT_OF_A_MOVE * move_cost or math.inf)
