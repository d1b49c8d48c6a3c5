"""Dates that a new order could be promised, each with the plans that would keep it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import chain

from planning.board.bars import Bar, Claim, Pin
from planning.board.carrying import carry_over
from planning.board.inserting import Fitted, Inserter
from planning.board.rescuing import to_place
from planning.board.risk import Mishaps, risk_of
from planning.board.room import with_room_for
from planning.board.shop import Shop
from planning.board.slots import Upset
from planning.board.yielding import with_turns_yielded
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
        self.shop = plan.adapter.shop(today)
        self.bars = carry_over(self.shop, plan.still_to_start(today), frozen).bars
        self.standing = standing(self.shop, self.bars)

    def supplied_by(self, made: Sequence[Bar]) -> "Stage":
        """Held up as far as the department before it now delivers later. `standing` stays."""
        today = self.plan.adapter.supplied(self.today, made, self.today.timeline())
        if today == self.today:
            return self
        held_up = Stage(self.plan, today, self.frozen)
        waiting = {bar.job for bar in self.bars if bar.start < held_up.shop.release(bar.job)}
        held_up.bars = with_turns_yielded(held_up.shop, held_up.bars, waiting, self.frozen)
        held_up.standing = self.standing
        return held_up

    def drift(self) -> list[str]:
        """The orders that are late today, and were not when the plan was made."""
        then = self.plan.shop.deliveries(self.plan.bars)
        return [code for code in self.standing.late if not (code in then and then[code].is_late)]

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
class Way:
    """The order's work in each department."""

    parts: list[tuple[Stage, list[Bar]]]
    first_ready: int  # when the first department has done its part
    arrives: int


@dataclass(frozen=True)
class Offer:
    kind: str  # "quiet", "harmless", "wished" or "soonest"
    order: Row  # with the date that it would be promised
    arrives: datetime
    plans: list[Amended]
    way: Way

    @property
    def upset(self) -> Upset:
        delays = [new for own in self.plans for _old, new in own.effect.delayed]
        if any(delivery.is_late for delivery in delays):
            return Upset.LATER
        return Upset.DELAYED if delays else Upset.NOTHING


Fit = Callable[[Stage, Inserter, int], Fitted | None]  # the last is the order's lead
KINDS = {Upset.NOTHING: "quiet", Upset.DELAYED: "harmless", Upset.LATER: "soonest"}


class Promiser:
    """`stages` are the departments that the order goes through, in turn, on one clock."""

    def __init__(self, stages: Sequence[Stage], order: Row) -> None:
        self.stages, self._timeline = stages, stages[0].today.timeline()
        self._formats = stages[0].today.formats
        self._last = stages[-1 if order["shade"] else 0].plan  # of those that work on it
        self._order = order | {"due": self._timeline.moment(0) + DUE_LAST}

    def offers(self, wish: datetime | None) -> Iterator[Offer]:
        """Each is for an earlier day than the one before, and upsets others more."""
        best = None
        for allowed in (Upset.NOTHING, Upset.DELAYED):
            way = self._way(self._soonest(allowed))
            if way and (best is None or self._day_of(way.arrives) < self._day_of(best)):
                offer = self._offer("", way, wish)
                # The finished plans have the last word on what it does to the others.
                if offer.upset <= Upset.DELAYED or best is None:
                    best = way.arrives
                    yield replace(offer, kind=KINDS[offer.upset])
        if wish and (best is None or best > self._timeline.seconds(wish)):
            yield from self._for_wish(wish, best)

    def safe_day(self, offer: Offer, mishaps: Mishaps) -> datetime | None:
        """The day that nine in ten replays keep. Each department's delay is added in full."""
        delay = 0
        for own in offer.plans:
            if delivery := own.effect.after.deliveries.get(offer.order["code"]):
                safe = risk_of(delivery.claim, own.shop, own.bars, mishaps).safe
                if safe is None or delivery.arrives is None:
                    return None
                delay += max(0, safe - delivery.arrives)
        return self._day_of(offer.way.arrives + delay)

    def postponed(self, offer: Offer, due: datetime) -> Offer:
        """The same work, promised for a later day."""
        return self._offer(offer.kind, offer.way, due)

    def _for_wish(self, wish: datetime, best: int | None) -> Iterator[Offer]:
        last = self._timeline.seconds(wish)
        soonest = self._way(self._soonest(Upset.LATER))
        # The departments after the first need about as long as they do at their quickest.
        later = soonest.arrives - soonest.first_ready if soonest else 0

        def by_then(stage: Stage, inserter: Inserter, lead: int) -> Fitted | None:
            return inserter.by(last - (lead if stage.plan is self._last else later))

        for way in (self._way(by_then), soonest):
            if way and way.arrives <= last:
                yield self._offer("wished", way, wish)
                return
        if soonest and (best is None or self._day_of(soonest.arrives) < self._day_of(best)):
            yield self._offer("soonest", soonest, wish)

    def _soonest(self, allowed: Upset) -> Fit:
        def fit(stage: Stage, inserter: Inserter, lead: int) -> Fitted | None:
            def same_day(end: int) -> int:
                return self._timeline.seconds(self._day_of(end + lead)) - lead

            if self._last is not self.stages[0].plan:
                return inserter.soonest(allowed)
            # Only the day is promised, and the hour is not worth more setups.
            return inserter.soonest(allowed, same_day)

        return fit

    def _way(self, fit: Fit) -> Way | None:
        order, made = self._order, None
        parts: list[tuple[Stage, list[Bar]]] = []
        deliveries = []
        for stage in self.stages:
            stage = stage.supplied_by(parts[-1][1]) if parts else stage
            addition = stage.plan.adapter.addition(order, stage.today, made)
            shop = stage.plan.adapter.shop(stage.with_order(order, addition))
            claim = next((claim for claim in shop.claims if claim.order == order["code"]), None)
            bars = self._with_work(claim, shop, stage, fit) if claim else stage.bars
            if bars is None:
                return None
            deliveries += [shop.deliveries(bars)[claim.order]] if claim else []
            made = [bar for bar in bars if bar.job in addition.jobs]
            parts.append((stage, bars))
        if not deliveries or any(delivery.ready is None for delivery in deliveries):
            return None
        return Way(parts, deliveries[0].ready or 0, deliveries[-1].arrives or 0)

    def _with_work(self, claim: Claim, shop: Shop, stage: Stage, fit: Fit) -> list[Bar] | None:
        if not (work := to_place(shop, stage.bars, claim)):
            return stage.bars
        plans: Iterable[list[Bar]] = [stage.bars]
        if not shop.has_fixed_work:
            plans = chain(plans, with_room_for(shop, stage.bars, work[0][0][0], stage.frozen))
        for bars in plans:
            if fitted := fit(stage, Inserter(shop, bars, work, stage.frozen), claim.lead):
                return fitted.bars
        return None

    def _day_of(self, arrives: int) -> datetime:
        """The end of that day."""
        day = self._timeline.moment(arrives - 1).date()
        return self._formats.day_start(day + timedelta(days=1))

    def _offer(self, kind: str, way: Way, wish: datetime | None) -> Offer:
        is_in_time = wish is not None and way.arrives <= self._timeline.seconds(wish)
        order = self._order | {"due": wish if is_in_time else self._day_of(way.arrives)}
        plans, made = [], None
        for stage, bars in way.parts:
            addition = stage.plan.adapter.addition(order, stage.today, made)
            if not addition.jobs and stage in self.stages:
                continue  # it has no part in the order, and is not held up
            snapshot = stage.with_order(order, addition)
            shop = stage.plan.adapter.shop(snapshot)
            waiting = [bar for bar in bars if bar.pin != Pin.STARTED]
            final = carry_over(shop, waiting, stage.frozen).bars
            effect = Effect(stage.standing, standing(shop, final))
            plans.append(Amended(stage, addition, snapshot, shop, final, effect))
            made = [bar for bar in bars if bar.job in addition.jobs]
        return Offer(kind, order, self._timeline.moment(way.arrives), plans, way)
