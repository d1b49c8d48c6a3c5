"""Simulated annealing over which runs there are."""

import math

from planning.arrays import Numbers
from planning.byref import by_reference
from planning.dice import below, chance, uniform
from planning.jit import Records, kernel
from planning.knitting.search.mill import Mill
from planning.knitting.search.moves import shake
from planning.knitting.search.trials import appraise, keep, undo


@kernel
def anneal(
    fields: Mill,
    focus: Numbers,
    steps: int,
    heat: float,
    best: Records,
    counts: Numbers,
    bar: float,
) -> float:
    """Shakes the machines in `focus`. A plan worth more than `bar` goes to `best` and `counts`.

    Returns the bar as it then stands.
    """
    mill = by_reference(fields)
    for _ in range(steps):
        mill.trial[0].lean = uniform(mill.dice)
        shake(mill, focus[below(mill.dice, len(focus))])
        gain = appraise(mill, chance(mill.dice, 0.9))
        if not gain > heat * math.log(1 - uniform(mill.dice)):
            undo(mill)
            continue
        keep(mill, gain)
        if mill.terms[0].value > bar + mill.terms[0].tolerance:
            bar = mill.terms[0].value
            for machine in range(len(counts)):
                counts[machine] = mill.machines[machine].length
                for place in range(counts[machine]):
                    best[machine, place] = mill.runs[machine, place]
    return bar
