"""Population annealing: several layouts cool together, and the better ones push the worse out."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from planning.knitting.search.floor import Floor, Layout
from planning.limits import CHAINS, Budget

STEPS_A_TURN = 500
LARGEST_POPULATION = 16
# A layout that gets fewer steps than this has not settled, and its worth tells little.
STEPS_PER_MACHINE_AND_LAYOUT = 900
STEPS_A_SECOND = 45_000  # a rough guide to how many layouts the time allows
# The first temperature as a share of a cylinder change's worth, the last of a needle change's.
HOTTEST, COLDEST = 0.7, 0.2
SELECTION = 3


class Population:
    def __init__(self, floors: list[Floor], seed: int, most_heat: float = math.inf) -> None:
        self._floors, self._random = floors, np.random.default_rng(seed)
        needle, change = floors[0].packing.setup_worth
        self._hottest = min(HOTTEST * max(change, needle), most_heat)
        self._coldest = min(COLDEST * min(change, needle), self._hottest / 4)

    def cool(
        self,
        start: Layout,
        budget: Budget,
        steps: float,
        threads: Callable[[], int],
        on_round: Callable[[Layout], bool],
    ) -> Layout:
        """`steps` is about how many the budget allows. `on_round` says whether to go on."""
        machines = self._floors[0].all_machines
        size = steps / STEPS_PER_MACHINE_AND_LAYOUT / len(machines)
        layouts = [start] * CHAINS * int(np.clip(size, CHAINS, LARGEST_POPULATION) // CHAINS)
        turn = int(np.clip(steps / len(layouts) / 40, 1, max(STEPS_A_TURN, 4 * len(machines))))
        best, heat = start, self._hottest

        def advance(chain: int) -> Layout:
            floor, found = self._floors[chain], best
            for member in range(chain, len(layouts), CHAINS):
                floor.restore(layouts[member])
                found = floor.anneal(machines, turn, heat, found)
                layouts[member] = floor.layout()
            return found

        with ThreadPoolExecutor(CHAINS) as pool:
            while budget.used < 1 and on_round(best):
                each = pool.map if threads() > 1 else map
                best = max(list(each(advance, range(CHAINS))), key=lambda layout: layout.value)
                budget.spend(turn * len(layouts))
                cooler = self._hottest * (self._coldest / self._hottest) ** budget.used
                layouts[:] = self._survivors(layouts, SELECTION * (1 / cooler - 1 / heat))
                heat = cooler
        return best

    def _survivors(self, layouts: list[Layout], pressure: float) -> list[Layout]:
        values = np.array([layout.value for layout in layouts])
        odds = np.cumsum(np.exp(pressure * (values - values.max())))
        marks = (np.arange(len(layouts)) + self._random.random()) / len(layouts) * odds[-1]
        return [layouts[member] for member in np.searchsorted(odds, marks)]
