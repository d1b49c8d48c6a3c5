"""What an hour, a unit of a market limit or a cylinder is worth to a plan.

A worth is measured by moving the limit a little and loading the same runs again. A shadow price
read from one basis would be ambiguous wherever the LP is degenerate.
"""

import math
from dataclasses import dataclass

import numpy as np

from planning.jit import Records
from planning.knitting.problem import Rate
from planning.knitting.search.floor import Floor

NUDGE = 0.01  # hours


@dataclass(frozen=True)
class Choice:
    """A rate that the plan does not use."""

    rate: Rate
    reduced_margin: float  # for a unit, above the work that it would displace; before setups
    is_on_machine: bool  # its cylinder, at some time


@dataclass(frozen=True)
class Worths:
    hours: dict[str, float]  # by machine
    higher_most: dict[str, float]  # by style, for a unit
    lower_least: dict[str, float]
    handovers: dict[str, float]  # by cylinder: if its takers got it an hour sooner
    choices: list[Choice]  # the promising ones, the best first


def find_worths(floor: Floor) -> Worths:
    """A style that falls short is held at what it gets."""
    packing, mill = floor.packing, floor.mill
    layout, least = floor.layout(), mill.styles["least"].copy()
    is_short = floor.shortfalls() > 0
    mill.styles["least"] = np.where(is_short, mill.styles["made"], least)
    floor.restore(layout)
    running = mill.rates[mill.rates["runs"] > 0]

    def slope(owners: Records, place: int, field: str, sign: int, machines: list[int]) -> float:
        lines = {machine: floor.line(machine) for machine in machines[:1]}
        gains, value = [], owners[field][place]
        for nudged in (value + sign * NUDGE, value):
            owners[field][place] = nudged
            floor.reseed()
            gains.append(floor.impose(lines, keeps=False))
        rise = (gains[0] - gains[1]) / NUDGE
        return round(max(0.0, rise), 6) if math.isfinite(rise) else 0.0

    def makers(field: str, place: int) -> list[int]:
        machines: list[int] = running["machine"][running[field] == place].tolist()
        return machines

    def by_style(field: str, sign: int) -> dict[str, float]:
        return {
            code: slope(mill.styles, place, field, sign, makers("style", place))
            / packing.units[place]
            for code, place in packing.styles.items()
        }

    hours = {
        code: slope(mill.machines, place, "hours", 1, [place])
        for code, place in packing.machines.items()
    }
    handovers = {
        code: slope(mill.cylinders, place, "overlap", 1, _takers(floor, place))
        for code, place in packing.cylinders.items()
    }
    higher_most, lower_least = by_style("most", 1), by_style("least", -1)
    mill.styles["least"] = least
    floor.restore(layout)
    worths = Worths(hours, higher_most, lower_least, handovers, [])
    worths.choices.extend(_choices(floor, worths))
    return worths


def _takers(floor: Floor, cylinder: int) -> list[int]:
    rates, machines = floor.mill.rates, floor.mill.machines
    own = rates["machine"][(rates["runs"] > 0) & (rates["cylinder"] == cylinder)]
    takers: list[int] = own[machines["mounted"][own] != cylinder].tolist()
    return takers


def _choices(floor: Floor, worths: Worths) -> list[Choice]:
    packing, is_run = floor.packing, floor.mill.rates["runs"] > 0
    on_machine = {
        (r.machine, r.cylinder) for r, run in zip(packing.rates, is_run, strict=True) if run
    }
    on_machine |= {(m.code, m.mounted or "") for m in packing.problem.machines}
    choices = []
    for rate, run in zip(packing.rates, is_run, strict=True):
        has_cylinder = (rate.machine, rate.cylinder) in on_machine
        hour = worths.hours[rate.machine] + (0 if has_cylinder else worths.handovers[rate.cylinder])
        style = worths.higher_most[rate.product] - worths.lower_least[rate.product]
        reduced = rate.margin - style - hour / rate.per_hour
        if not run and reduced > 1e-6:
            choices.append(Choice(rate, reduced, has_cylinder))
    return sorted(choices, key=lambda choice: -choice.reduced_margin * choice.rate.per_hour)
