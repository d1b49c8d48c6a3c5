"""Holds lots back until the looms have woven their cloth."""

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


def waiting_for_cloth(snapshot: Snapshot, to_weave: Sequence[Bar], clock: Timeline) -> Snapshot:
    """An order's last lot gets its last cloth, and so on backwards. No release becomes earlier."""
    runs, orders_of = jobs_of(to_weave), orders_of_lots(snapshot)
    lots = [lot for lot in snapshot.tables["dye_lots"] if lot["state"] is None]
    for_later_lots: dict[str, float] = {}
    releases: dict[str, datetime] = {}
    for lot in sorted(lots, key=_release)[::-1]:
        for order, metres in orders_of[lot["code"]].items():
            spoken_for = for_later_lots.get(order, 0.0)
            if run := _last_run_before(runs[order], spoken_for):
                ready = clock.moment(run.end).astimezone(UTC)
                releases[lot["code"]] = max(ready, releases.get(lot["code"], _release(lot)))
            for_later_lots[order] = spoken_for + amount(metres)
    held = [
        lot | {"release": releases.get(lot["code"], lot["release"])}
        for lot in snapshot.tables["dye_lots"]
    ]
    return replace(snapshot, tables={**snapshot.tables, "dye_lots": held})


def _release(lot: Row) -> datetime:
    moment: datetime = lot["release"] or LONG_AGO
    return moment


def _last_run_before(runs: list[Bar], spoken_for: float) -> Bar | None:
    for run in reversed(runs):
        spoken_for -= run.quantity
        if spoken_for < -ROUNDING_METRES:
            return run
    return None
