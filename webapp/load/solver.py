"""From a plant's rows to its load report."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import timedelta

from planning.limits import Watch
from planning.load import GroupLoad, Work, column_of, load_of
from planning.result import Message, Status, naming
from planning.worktime import HORIZON
from webapp.load.departments import loads_of
from webapp.plants.columns import Row, amount
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

FEWEST_WEEKS, MOST_WEEKS = 4, 26


def solve(snapshot: Snapshot, _watch: Watch | None = None) -> Report:
    loads, timeline = loads_of(snapshot), snapshot.timeline()
    all_work = [work for load in loads.values() for work in load.work]
    week_ends = _week_ends(snapshot, all_work)
    ends = [None, *map(timeline.text, week_ends), None]
    weeks: list[Row] = []
    pieces: list[Row] = []
    for department, load in loads.items():
        loading = load_of(load.machines, load.work, week_ends)
        for name, group in loading.groups.items():
            which = {"department": department, "group": name}
            weeks += [which | row for row in _weeks(group, ends)]
        pieces += [
            {
                "department": department,
                "group": name,
                "week_end": ends[column_of(work, week_ends)],
                "order": work.code,
                "product": work.product,
                "due": timeline.text(max(-HORIZON, min(work.due, HORIZON))),
                "hours": hours,
                "released": "yes" if work.is_released else "no",
            }
            for work, shares in zip(load.work, loading.shares, strict=True)
            for name, hours in shares.items()
        ]
    return Report(
        planner="load",
        status=Status.FEASIBLE,
        objective=sum(row["hours"] for row in weeks),
        figures={
            "released_hours": sum(row["released_hours"] for row in weeks),
            "unreleased_hours": sum(row["unreleased_hours"] for row in weeks),
            "overdue_hours": sum(row["hours"] for row in weeks if row["state"] == "overdue"),
        },
        tables={"weeks": weeks, "work": sorted(pieces, key=lambda row: row["due"])},
        messages=[
            *(note for load in loads.values() for note in load.notes),
            *(_without_load(snapshot, all_work) if loads else []),
        ],
        drawing={"names": {department: load.name for department, load in loads.items()}},
    )


def _week_ends(snapshot: Snapshot, work: list[Work]) -> list[int]:
    """Weeks end on Sunday night, on the plant's clock. The first begins at the plan's start."""
    formats, timeline = snapshot.formats, snapshot.timeline()
    today = timeline.moment(0).date()
    mondays = [today + timedelta(7 * week - today.weekday()) for week in range(1, MOST_WEEKS + 1)]
    ends = [timeline.seconds(formats.day_start(monday)) for monday in mondays]
    return ends[: max([FEWEST_WEEKS, *(column_of(piece, ends) for piece in work)])]


def _weeks(group: GroupLoad, ends: list[str | None]) -> Iterator[Row]:
    spares = group.spare_so_far.tolist()
    for column, end in enumerate(ends):
        released, unreleased = float(group.released[column]), float(group.unreleased[column])
        hours = released + unreleased
        capacity = float(group.capacity[column])
        spare = spares[column]
        is_week = 0 < column < len(ends) - 1
        if not is_week:
            state = "later" if column else "overdue"
        elif math.isnan(capacity):
            state = "unknown"
        else:
            state = "behind" if spare < -1e-6 else "early" if hours > capacity + 1e-6 else "room"
        if is_week or hours:
            is_known = is_week and state != "unknown"
            yield {
                "week_end": end,
                "machines": group.machines,
                "released_hours": released,
                "unreleased_hours": unreleased,
                "hours": hours,
                "capacity_hours": capacity if is_known else None,
                "load_pct": 100 * hours / capacity if is_known and capacity else None,
                "spare_hours": spare if is_known else None,
                "state": state,
            }


def _without_load(snapshot: Snapshot, work: Iterable[Work]) -> list[Message]:
    wanted: dict[str, float] = defaultdict(float)
    for order in snapshot.tables["orders"]:
        wanted[order["product"]] += float(order["quantity"])
    products, loaded = snapshot.by_code("products"), {piece.product for piece in work}
    unknown = [
        code
        for code, quantity in wanted.items()
        if code not in loaded and quantity > amount(products[code]["stock"])
    ]
    text = "Orders for these products are left out, as no machine's hours are known: %(names)s."
    return naming(text, unknown)
