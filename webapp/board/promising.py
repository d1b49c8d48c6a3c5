"""Dates that a new order could be promised, each with the plans that would keep it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from planning.board.bars import Bar, Pin
from planning.board.carrying import carry_over
from planning.board.inserting import Fitted, Inserter
from planning.board.lateness import to_place
from planning.board.shop import Shop
from planning.board.slots import Upset
from planning.worktime import HORIZON
from webapp.board.adapters import Addition
from webapp.board.effects import Effect, standing
from webapp.board.plans import Plan
from webapp.plants.columns import Row
from webapp.tables.snapshot import Snapshot

# Until its date is known the order is due last, so that it takes no stock or output from another.
DUE_LAST = timedelta(seconds=HORIZON)


class Stage:
    """One department's plan as it stands today."""

    def __init__(self, plan: Plan, today: Snapshot, frozen: int) -> None:
        self.plan, self.today, self.frozen = plan, today, frozen
        shop = plan.adapter.shop(today)
        self.bars = carry_over(shop, plan.still_to_start(today), frozen).bars
        self.standing = standing(shop, self.bars)

    def with_order(self, order: Row, addition: Addition) -> Snapshot:
        added = {"orders": [order], **addition.rows}
        tables = {name: [*rows, *added.get(name, [])] for name, rows in self.today.tables.items()}
        basis = self.today.basis | {"promised": [*self.today.basis["promised"], order["code"]]}
        return replace(self.today, tables=tables, basis=basis)


@dataclass(frozen=True)
class Amended:
    stage: Stage
    addition: Addition
    snapshot: Snapshot
    shop: Shop
    bars: list[Bar]
    effect: Effect

    @property
    def machines(self) -> list[str]:
        known = {bar.id for bar in self.stage.bars}
        return list(dict.fromkeys(bar.machine for bar in self.bars if bar.id not in known))


@dataclass(frozen=True)
class Offer:
    kind: str  # "quiet", "harmless", "wished" or "soonest"
    order: Row  # with the date that it would be promised
    arrives: datetime
    plans: list[Amended]


Fit = Callable[[Stage, Inserter, int], Fitted | None]  # the last is the order's lead
Way = list[tuple[Stage, Addition, list[Bar]]]


class Promiser:
    """`stages` are the departments that the order goes through, in turn, on one clock."""

    def __init__(self, stages: Sequence[Stage], order: Row) -> None:
        self._stages, self._timeline = stages, stages[0].today.timeline()
        self._formats = stages[0].today.formats
        self._order = order | {"due": self._timeline.moment(0) + DUE_LAST}
        self._first_ready = 0

    def offers(self, wish: datetime | None, only: str | None = None) -> Iterator[Offer]:
        """Each is for an earlier day than the one before, and upsets others more."""
        best = None
        for kind, allowed in (("quiet", Upset.NOTHING), ("harmless", Upset.DELAYED)):
            found = self._way(self._soonest(allowed))
            if found and (best is None or self._day_of(found[1]) < self._day_of(best)):
                best = found[1]
                if only in (None, kind):
                    yield self._offer(kind, *found, wish)
        if (
            wish
            and (best is None or best > self._timeline.seconds(wish))
            and only in (None, "wished", "soonest")
        ):
            yield from self._for_wish(wish, best)

    def _for_wish(self, wish: datetime, best: int | None) -> Iterator[Offer]:
        last = self._timeline.seconds(wish)
        soonest = self._way(self._soonest(Upset.LATER))
        # The departments after the first need about as long as they do at their quickest.
        later = soonest[1] - self._first_ready if soonest else 0

        def by_then(stage: Stage, inserter: Inserter, lead: int) -> Fitted | None:
            return inserter.by(last - (lead if stage is self._stages[-1] else later))

        for found in (self._way(by_then), soonest):
            if found and found[1] <= last:
                yield self._offer("wished", *found, wish)
                return
        if soonest and (best is None or self._day_of(soonest[1]) < self._day_of(best)):
            yield self._offer("soonest", *soonest, wish)

    def _soonest(self, allowed: Upset) -> Fit:
        def fit(stage: Stage, inserter: Inserter, lead: int) -> Fitted | None:
            def same_day(end: int) -> int:
                return self._timeline.seconds(self._day_of(end + lead)) - lead

            # Only the day is promised, and the hour is not worth more setups.
            return inserter.soonest(allowed, same_day if len(self._stages) == 1 else int)

        return fit

    def _way(self, fit: Fit) -> tuple[Way, int] | None:
        """With the arrival."""
        order, way, made, arrives = self._order, Way(), None, None
        for stage in self._stages:
            addition = stage.plan.adapter.addition(order, stage.today, made)
            shop = stage.plan.adapter.shop(stage.with_order(order, addition))
            claim = next((claim for claim in shop.claims if claim.order == order["code"]), None)
            bars = stage.bars
            if claim and (work := to_place(shop, bars, claim)):
                if not (fitted := fit(stage, Inserter(shop, bars, work, stage.frozen), claim.lead)):
                    return None
                bars = fitted.bars
            if claim:
                delivery = shop.deliveries(bars)[claim.order]
                if delivery.ready is None:
                    return None
                self._first_ready, arrives = (
                    self._first_ready if way else delivery.ready,
                    delivery.arrives,
                )
            made = [bar for bar in bars if bar.job in addition.jobs]
            way.append((stage, addition, bars))
        return None if arrives is None else (way, arrives)

    def _day_of(self, arrives: int) -> datetime:
        """The end of that day."""
        day = self._timeline.moment(arrives - 1).date()
        return self._formats.day_start(day + timedelta(days=1))

    def _offer(self, kind: str, way: Way, arrives: int, wish: datetime | None) -> Offer:
        is_in_time = wish is not None and arrives <= self._timeline.seconds(wish)
        order, plans, made = (
            self._order | {"due": wish if is_in_time else self._day_of(arrives)},
            [],
            None,
        )
        for stage, _addition, bars in way:
            addition = stage.plan.adapter.addition(order, stage.today, made)
            snapshot = stage.with_order(order, addition)
            shop = stage.plan.adapter.shop(snapshot)
            final = carry_over(
                shop, [bar for bar in bars if bar.pin != Pin.STARTED], stage.frozen
            ).bars
            effect = Effect(stage.standing, standing(shop, final))
            plans.append(Amended(stage, addition, snapshot, shop, final, effect))
            made = [bar for bar in bars if bar.job in addition.jobs]
        return Offer(kind, order, self._timeline.moment(arrives), plans)
