"""A run's plan as bars on its department's machines."""

import threading
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db import transaction
from django.utils.translation import get_language

from planning.board.bars import Bar, Pin
from planning.board.shop import Shop
from planning.worktime import NEVER
from webapp.accounts.models import User
from webapp.board.adapters import adapter_of
from webapp.board.models import Publication
from webapp.board.renaming import Rename, renamed, renames_since
from webapp.board.reports import Reported, matched
from webapp.plants.columns import Kind
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.models import Origin, Run
from webapp.runs.planners import Planner
from webapp.runs.queueing import add_finished
from webapp.tables.snapshot import Snapshot

PLANS_KEPT_OPEN = 8
MOST_RUNS_TRIED = 10


class Plan:
    def __init__(self, run: Run, later: Snapshot | None = None) -> None:
        """With a `later` snapshot, the caller sets the bars."""
        self.run, self.adapter, self.is_carried = run, adapter_of(run.planner), later is not None
        self.snapshot, self.report = later or run.snapshot, run.report
        self.timeline = self.snapshot.timeline()
        self._formats: dict[str | None, Formats] = {}
        # A shop keeps what it has last worked out, so only one thread may use it.
        # Take the plant's lock first, and a plan's before that of the plan that supplies it.
        self.lock = threading.RLock()

    @property
    def formats(self) -> Formats:
        """For the present reader: a plan stays open for people of either language."""
        if (language := get_language()) not in self._formats:
            self._formats[language] = self.snapshot.formats
        return self._formats[language]

    @cached_property
    def shop(self) -> Shop:
        shop: Shop = self.adapter.shop(self.snapshot)
        return shop

    @cached_property
    def bars(self) -> list[Bar]:
        return self.adapter.bars(self.report, self.timeline)

    def reported(self, today: Snapshot) -> dict[int, Reported]:
        """By bar: what the floor has said of it."""

        def fits(bar: Bar, machine: str) -> bool:
            return machine in self.shop.stations and bool(self.shop.placings(bar, machine))

        reports = self.adapter.reports
        return matched(self.bars, reports(self.snapshot), reports(today), fits)

    def still_to_start(self, today: Snapshot) -> list[Bar]:
        """On the clock of today's plans."""
        reported = self.reported(today)
        waiting = [bar for bar in self.bars if bar.id not in reported and bar.pin != Pin.STARTED]
        return shifted(waiting, -self.timeline.seconds(today.settings["start"]))

    @property
    def lasting_basis(self) -> dict[str, Any]:
        """What every plan that follows from this one must still know."""
        snapshot, end = self.snapshot, self.shop.period_end
        basis = {
            "period_start": snapshot.period_start.isoformat(),
            "promised": snapshot.basis.get("promised", []),
        }
        return basis | ({"period_end": self.timeline.text(end)} if end < NEVER else {})

    def show(self, moment: float | None) -> str:
        return "" if moment is None else self.formats.moment(self.timeline.moment(moment))

    def show_due(self, moment: int) -> str:
        return self.formats.moment(self.timeline.moment(moment), Kind.DEADLINE)

    def show_quantity(self, quantity: float, unit: str) -> str:
        """A lot with no weight has none."""
        is_known = unit or not self.shop.is_batch
        return self.formats.quantity(round(quantity, 1), unit) if is_known else ""

    def described(self, bars: Sequence[Bar]) -> list[dict[str, Any]]:
        """For a page."""
        details = self.adapter.details(bars, self.snapshot)
        return [
            {
                **bar._asdict(),
                "start": self.show(bar.start),
                "end": self.show(bar.end),
                "detail": detail,
                "unit": unit,
                "amount": self.show_quantity(bar.quantity, unit),
            }
            for bar, (detail, unit) in zip(bars, details, strict=True)
        ]

    def saved_as_run(self, bars: Sequence[Bar], user: User) -> Run:
        report = self.adapter.report(self.shop, bars, self.snapshot)
        snapshot = replace(self.snapshot, basis=self.lasting_basis)
        with transaction.atomic():
            return add_finished(
                self.run, user, Origin.EDITED, snapshot, report, self.run.last_change_id
            )


def shifted(bars: Sequence[Bar], seconds: int) -> list[Bar]:
    return [
        bar._replace(
            setup_start=bar.setup_start + seconds,
            start=bar.start + seconds,
            end=bar.end + seconds,
            not_before=bar.not_before and max(0, bar.not_before + seconds),
        )
        for bar in bars
    ]


def thawed(bars: Sequence[Sequence[Any]]) -> list[Bar]:
    return [bar._replace(pin=Pin(bar.pin)) for bar in map(Bar._make, bars)]


_open: OrderedDict[tuple[object, ...], Plan] = OrderedDict()
_opening = threading.Lock()


def plan_of(run: Run) -> Plan:
    """In today's codes. Plans are kept open, since reading one takes longer than an edit may."""
    renames = renames_since(run)
    key = (run.pk, run.created_at, renames)
    with _opening:
        plan = _open.pop(key, None)
    plan = plan or _opened(run, renames)
    with _opening:
        _open[key] = plan
        while len(_open) > PLANS_KEPT_OPEN:
            _open.popitem(last=False)
    return plan


def _opened(run: Run, renames: tuple[Rename, ...]) -> Plan:
    plan = Plan(run)
    if renames:
        plan.snapshot, plan.bars = renamed(run, plan.snapshot, plan.bars, renames)
        plan.timeline = plan.snapshot.timeline()
        plan.report = plan.adapter.report(plan.shop, plan.bars, plan.snapshot)
    return plan


def publication_of(plant: Plant, planner: Planner) -> Publication | None:
    own = plant.publications.filter(run__planner_name=planner.name)
    return own.select_related("run", "user").order_by("-pk").first()


def working_plan(plant: Plant, planner: Planner) -> tuple[Plan | None, Publication | None]:
    """The published plan or, until there is one, the latest."""
    if publication := publication_of(plant, planner):
        return plan_of(publication.run), publication
    runs = plant.runs.with_plan(planner.name)[:MOST_RUNS_TRIED]
    latest = next((run for run in runs if run.is_on_board), None)
    return plan_of(latest) if latest else None, None
