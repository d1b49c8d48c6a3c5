"""A weaving problem and its plan. Times are seconds; moments count from the plan's start."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from planning.worktime import DAY, Calendar


@dataclass(frozen=True)
class Fabric:
    group: str
    picks_per_cm: float
    efficiency: float = 1.0
    seconds_share: float = 0.0  # of the cloth woven, the share that is second quality
    stock: float = 0.0

    @property
    def picks_per_metre(self) -> float:
        """Picks of a loom's nominal speed for a metre of first-quality cloth, as a single panel."""
        return 100 * self.picks_per_cm / self.efficiency / (1 - self.seconds_share)


@dataclass(frozen=True)
class Loom:
    code: str
    group: str
    picks_per_min: float
    mounted: str | None = None
    free_from: int = 0
    calendar: Calendar = field(default_factory=Calendar)
    running: str | None = None  # an order whose run is under way, and goes on with no setup
    running_metres: float = 0.0  # what is left of that run


@dataclass(frozen=True)
class Order:
    code: str
    product: str
    metres: float
    due: int
    value: float = 0.0
    late_cost_per_day: float = 0.0  # with the customer's weight
    cutoff: int | None = None
    cutoff_loss: float = 0.0
    release: int = 0
    transit: int = 0
    max_looms: int | None = None
    is_promised_since: bool = False  # the plan was made, so it takes stock last

    def late_days(self, arrives: float) -> float:
        return max(0.0, arrives - self.due) / DAY

    def misses_cutoff(self, arrives: float) -> bool:
        return self.cutoff is not None and arrives > self.cutoff

    def cost(self, arrives: float) -> float:
        loss = self.cutoff_loss if self.misses_cutoff(arrives) else 0.0
        return self.late_days(arrives) * self.late_cost_per_day + loss


@dataclass(frozen=True)
class Rules:
    finishing: int = 0
    style_change: int = 0
    style_change_cost: float = 0.0
    tie_in: int = 0
    min_run_metres: float = 0.0
    beam_metres: float | None = None
    setup_crews: int | None = None


@dataclass(frozen=True)
class Problem:
    fabrics: Mapping[str, Fabric]
    looms: tuple[Loom, ...]
    orders: tuple[Order, ...]
    panels: Mapping[tuple[str, str], int]  # by loom group and fabric group
    changeovers: Mapping[tuple[str, str], int] = field(default_factory=dict)
    rules: Rules = field(default_factory=Rules)
    # For the rough cut: looms of a group that the user gives to a fabric group.
    pooled_looms: Mapping[tuple[str, str], int] = field(default_factory=dict)

    def fits(self, product: str, loom_group: str) -> bool:
        return (loom_group, self.fabrics[product].group) in self.panels

    def warp_per_metre(self, product: str, loom_group: str) -> float:
        """Metres of warp for a metre of first-quality cloth."""
        fabric = self.fabrics[product]
        return 1 / (1 - fabric.seconds_share) / self.panels[loom_group, fabric.group]

    def picks_per_metre(self, product: str, loom_group: str) -> float:
        fabric = self.fabrics[product]
        return fabric.picks_per_metre / self.panels[loom_group, fabric.group]

    def weaving_time(self, product: str, loom: Loom, metres: float) -> float:
        return metres * self.picks_per_metre(product, loom.group) * 60 / loom.picks_per_min

    def beam_changes(self, product: str, loom: Loom, metres: float) -> int:
        """The tie-ins inside a run, which starts on a full beam."""
        if self.rules.beam_metres is None:
            return 0
        beams = metres * self.warp_per_metre(product, loom.group) / self.rules.beam_metres
        return max(0, math.ceil(beams - 1e-9) - 1)

    def run_time(self, product: str, loom: Loom, metres: float) -> int:
        """In whole working seconds, with the tie-ins inside the run."""
        weaving = max(1, math.ceil(self.weaving_time(product, loom, metres) - 1e-6))
        return weaving + self.beam_changes(product, loom, metres) * self.rules.tie_in

    def beams_per_metre(self, product: str, loom_group: str) -> float:
        return self.warp_per_metre(product, loom_group) / (self.rules.beam_metres or math.inf)

    def seconds_per_metre(self, product: str, loom: Loom) -> float:
        """With the tie-ins spread evenly."""
        tie_ins = self.beams_per_metre(product, loom.group) * self.rules.tie_in
        return self.weaving_time(product, loom, 1) + tie_ins

    def lead(self, order: Order) -> int:
        """From the end of its weaving to the customer."""
        return self.rules.finishing + order.transit

    def setup_time(self, held: str | None, product: str) -> int:
        if held == product:
            return self.rules.tie_in
        if held is None:
            return self.rules.style_change
        return self.changeovers.get((held, product), self.rules.style_change)


@dataclass(frozen=True)
class Run:
    """Some metres of one order on one loom. `start` is after the setup."""

    order: str
    loom: str
    metres: float
    setup_start: int
    start: int
    end: int


Plan = tuple[Run, ...]
