"""Solves a run that starts from a plan, or from work that is under way."""

from typing import TypeVar

from planning.board.bars import Bar
from planning.board.carrying import Carried, carry_over
from planning.board.improving import Search, improve
from planning.board.shop import Shop
from planning.limits import Watch
from webapp.board.adapters import Adapter
from webapp.board.plans import thawed
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

OwnShop = TypeVar("OwnShop", bound=Shop)


def solve_on(
    adapter: Adapter[OwnShop], search: Search[OwnShop], snapshot: Snapshot, watch: Watch
) -> Report:
    shop, basis = adapter.shop(snapshot), snapshot.basis
    frozen = basis.get("frozen", 0)
    older = thawed(basis.get("bars", []))
    if basis.get("is_draft"):
        carried = Carried(older, frozenset(bar.id for bar in older), [])
    else:
        carried = carry_over(shop, older, frozen)
    before = shop.verdict(carried.bars).objective

    def write_up(bars: list[Bar]) -> Report:
        report = adapter.report(shop, bars, snapshot, list(carried.notes))
        if "bars" in basis:
            report.figures["unmoved_objective"] = before
        return report

    move_hours, keep = basis.get("move_hours", 0.0), watch.keeper(write_up)
    return write_up(improve(shop, carried, move_hours, search, watch, keep))
