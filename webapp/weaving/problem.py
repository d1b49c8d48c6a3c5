"""From a plant's rows to a weaving problem."""

from decimal import Decimal

from planning.weaving.problem import Fabric, Loom, Order, Problem, Rules
from planning.worktime import DAY, HOUR
from webapp.orders.terms import terms_of
from webapp.plants.columns import Row, amount
from webapp.plants.timeline import Timeline
from webapp.tables.snapshot import Snapshot
from webapp.weaving.progress import after_progress


def weaving_problem(snapshot: Snapshot) -> Problem:
    tables, timeline = snapshot.tables, snapshot.timeline()
    products, customers = snapshot.by_code("products"), snapshot.by_code("customers")
    fits = {(row["loom_group"], row["fabric_group"]): row for row in tables["loom_fits"]}
    problem = Problem(
        fabrics={row["product"]: _fabric(row, products) for row in tables["fabrics"]},
        looms=tuple(_loom(row, timeline) for row in tables["looms"]),
        orders=tuple(
            _order(row, products, customers, snapshot, timeline) for row in tables["orders"]
        ),
        panels={pair: row["panels"] for pair, row in fits.items()},
        changeovers={
            (row["from_product"], row["to_product"]): _seconds(row["hours"], HOUR)
            for row in tables["changeovers"]
        },
        rules=_rules(snapshot.settings),
        pooled_looms={
            pair: row["pooled_looms"]
            for pair, row in fits.items()
            if row["pooled_looms"] is not None
        },
    )
    return after_progress(problem, snapshot)


def _seconds(value: Decimal | None, unit: int) -> int:
    return round((value or 0) * unit)


def _rules(settings: Row) -> Rules:
    return Rules(
        finishing=_seconds(settings["finishing_days"], DAY),
        style_change=_seconds(settings["style_change_hours"], HOUR),
        style_change_cost=amount(settings["style_change_cost"]),
        tie_in=_seconds(settings["tie_in_hours"], HOUR),
        min_run_metres=amount(settings["min_run_metres"]),
        beam_metres=amount(settings["beam_metres"]) or None,
        setup_crews=settings["setup_crews"],
    )


def _fabric(row: Row, products: dict[str, Row]) -> Fabric:
    return Fabric(
        group=row["group"],
        picks_per_cm=float(row["picks_per_cm"]),
        efficiency=float(row["efficiency_pct"] / 100),
        seconds_share=float(row["seconds_pct"] / 100),
        stock=amount(products[row["product"]]["stock"]),
    )


def _loom(row: Row, timeline: Timeline) -> Loom:
    return Loom(
        code=row["code"],
        group=row["group"],
        picks_per_min=float(row["picks_per_min"]),
        mounted=row["mounted_product"],
        free_from=max(0, timeline.seconds(row["free_from"])),
        calendar=timeline.calendar(row["code"], row["calendar"]),
    )


def _order(
    row: Row,
    products: dict[str, Row],
    customers: dict[str, Row],
    snapshot: Snapshot,
    timeline: Timeline,
) -> Order:
    settings = snapshot.settings
    terms = terms_of(row, products, customers, settings)
    return Order(
        code=row["code"],
        product=row["product"],
        metres=float(row["quantity"]),
        due=timeline.seconds(row["due"]),
        value=float(terms.value),
        late_cost_per_day=float(terms.late_cost_per_day),
        cutoff=None if row["cutoff"] is None else timeline.seconds(row["cutoff"]),
        cutoff_loss=float(terms.value * (settings["cutoff_loss_pct"] or 0) / 100),
        release=max(0, timeline.seconds(row["release"])),
        transit=_seconds(terms.transit_days, DAY),
        max_looms=row["max_looms"],
        is_promised_since=row["code"] in snapshot.basis.get("promised", ()),
    )
