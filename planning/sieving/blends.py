"""Processes that would yield what several yield when they share a day."""

import math
from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import combinations, count

from planning.sieving.problem import Day, Plan, Problem, Process

MOST_BLENDS = 80
LEAST_PART = 0.01


@dataclass(frozen=True)
class Blend:
    process: Process
    parts: dict[str, float]  # by process; they add up to 1
    day: int  # on which they shared the mill


def blend_codes(taken: Container[str]) -> Iterator[str]:
    return (code for number in count(1) if (code := f"BLEND-{number}") not in taken)


def find_blends(problem: Problem, split: Plan) -> list[Blend]:
    """Whole days first, then pairs from them, which are simpler to build."""
    mixes = list(enumerate(split))
    mixes += [(day, pair) for day, runs in enumerate(split) for pair in combinations(runs, 2)]
    codes = blend_codes(problem.process_by_code)
    known = {frozenset(process.yields.items()) for process in problem.processes}
    blends: list[Blend] = []
    for day, runs in mixes:
        if len(parts := _parts(runs)) > 1 and len(blends) < MOST_BLENDS:
            process = _blended(problem, parts, next(codes))
            if (yields := frozenset(process.yields.items())) not in known:
                known.add(yields)
                blends.append(Blend(process, parts, day))
    return blends


def _parts(runs: Day) -> dict[str, float]:
    least = LEAST_PART * sum(run.share for run in runs)
    kept = sorted((run for run in runs if run.share > least), key=lambda run: -run.share)
    return {run.process: run.share / sum(run.share for run in kept) for run in kept}


def _blended(problem: Problem, parts: dict[str, float], code: str) -> Process:
    processes = [(problem.process_by_code[name], part) for name, part in parts.items()]
    yields: dict[str, float] = {}
    for process, part in processes:
        for product, per_day in process.yields.items():
            yields[product] = yields.get(product, 0.0) + part * per_day
    return Process(
        code,
        {product: _rounded_up(per_day) for product, per_day in yields.items() if per_day},
        setup_share=max(process.setup_share for process, _ in processes),
        setup_cost=max(process.setup_cost for process, _ in processes),
        day_cost=round(sum(part * process.day_cost for process, part in processes), 2),
    )


def _rounded_up(value: float) -> float:
    """To whole units, or four digits. Rounding down would leave orders a crumb short."""
    scale = 10 ** min(9, max(0, 3 - math.floor(math.log10(value))))
    return float(math.ceil(value * scale - 1e-6) / scale)
