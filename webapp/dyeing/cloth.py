"""Holds lots back until the looms have woven their cloth."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

from planning.board.bars import Bar, jobs_of
from webapp.dyeing.problem import orders_of_lots
from webapp.plants.columns import Row, amount
from webapp.plants.timeline import Timeline
from webapp.tables.snapshot import Snapshot

LONG_AGO = datetime.min.replace(tzinfo=UTC)
ROUNDING_METRES = 0.5


def runs_awaited(snapshot: Snapshot, to_weave: Sequence[Bar]) -> dict[str, list[Bar]]:
    """By lot. An order's last lot needs all its cloth, the one before it less, and so on."""
    runs, orders_of = jobs_of(to_weave), orders_of_lots(snapshot)
    lots = [lot for lot in snapshot.tables["dye_lots"] if lot["state"] is None]
    for_later_lots: dict[str, float] = {}
    awaited: dict[str, list[Bar]] = defaultdict(list)
    for lot in sorted(lots, key=_release)[::-1]:
        for order, metres in orders_of[lot["code"]].items():
            spoken_for = for_later_lots.get(order, 0.0)
            awaited[lot["code"]] += _runs_before(runs[order], spoken_for)
            for_later_lots[order] = spoken_for + amount(metres)
    return {lot: own for lot, own in awaited.items() if own}


def waiting_for_cloth(snapshot: Snapshot, to_weave: Sequence[Bar], clock: Timeline) -> Snapshot:
    """No release becomes earlier."""
    awaited = runs_awaited(snapshot, to_weave)

    def held(lot: Row) -> Row:
        woven = clock.moment(max(run.end for run in awaited[lot["code"]])).astimezone(UTC)
        return lot | {"release": max(woven, _release(lot))}

    lots = [held(lot) if lot["code"] in awaited else lot for lot in snapshot.tables["dye_lots"]]
    return replace(snapshot, tables={**snapshot.tables, "dye_lots": lots})


def _release(lot: Row) -> datetime:
    moment: datetime = lot["release"] or LONG_AGO
    return moment


def _runs_before(runs: list[Bar], spoken_for: float) -> list[Bar]:
    """Without the last ones, whose cloth later lots take whole."""
    needed = list(runs)
    while needed and needed[-1].quantity <= spoken_for + ROUNDING_METRES:
        spoken_for -= needed.pop().quantity
    return needed
