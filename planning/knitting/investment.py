"""What one more cylinder of a type would earn, by a short search with it."""

from collections.abc import Iterator

import numpy as np

from planning.knitting.check import CheckedPlan
from planning.knitting.search.floor import Floor, Layout

MOST_STEPS_PER_MACHINE = 2000
STAGES = 5
HOTTEST, COLDEST = 0.5, 0.02  # as shares of a needle change's worth


def scarce_types(floor: Floor, plan: CheckedPlan) -> Iterator[str]:
    """Those that are all in use at some moment, while another machine could use one."""
    most_in_use = plan.most_in_use()
    for code, place in floor.packing.cylinders.items():
        cylinder = floor.mill.cylinders[place]
        could_hold = cylinder["past"] - cylinder["first"]
        if most_in_use[code] >= cylinder["owned"] and could_hold > cylinder["owned"]:
            yield code


def with_one_more(floor: Floor, layout: Layout, cylinder: str, steps: float) -> Layout:
    mill, place = floor.mill, floor.packing.cylinders[cylinder]
    own = mill.cylinders[place]
    focus = np.intersect1d(mill.holders[own["first"] : own["past"]], floor.all_machines)
    turn = 1 + int(min(steps, MOST_STEPS_PER_MACHINE * len(focus)) / STAGES)
    needle, change = floor.packing.setup_worth
    own["owned"] += 1
    own["spare"] += 1
    floor.restore(layout)
    best = layout
    for heat in np.geomspace(HOTTEST, COLDEST, STAGES if len(focus) else 0) * min(needle, change):
        best = floor.anneal(focus, turn, float(heat), best)
    own["owned"] -= 1
    own["spare"] -= 1
    return best
