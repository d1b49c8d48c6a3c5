"""Gaps in the data of an aggregate plan, and what was assumed for them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import compress

from planning.aggregate.problem import Goal, Problem
from planning.result import Message, naming
from webapp.plants.columns import Row
from webapp.tables.snapshot import Snapshot


def notes_on(problem: Problem, snapshot: Snapshot) -> list[Message]:
    gaps = _gaps(problem, snapshot)
    return [note for text, names in gaps for note in naming(text, list(names))]


def _gaps(problem: Problem, snapshot: Snapshot) -> Iterator[tuple[str, Iterable[str]]]:
    products, tables, rows = problem.products, snapshot.tables, snapshot.by_code("products")
    is_wanted = products.demand.sum(axis=1) > products.opening_stock
    text = "These products have no route, so none is made and their demand waits: %(names)s."
    yield text, compress(products.codes, is_wanted & ~problem.has_route)
    if Goal.KEY_DEMAND not in problem.ranking:
        text = "Key demand is not among the goals, so these key products come last: %(names)s."
        yield text, compress(products.codes, products.is_key.sum(axis=1))

    given = Counter(row["centre"] for row in tables["centre_hours"])
    used = compress(problem.centres.codes, problem.routes.hours.sum(axis=0))
    text = "Where these work centres have no hours, their work is subcontracted: %(names)s."
    yield text, [code for code in used if given[code] < len(problem.periods.codes)]

    text = "These products have no price, so a unit of their backlog counts as 1: %(names)s."
    yield text, [c for c in compress(products.codes, is_wanted) if rows[c]["price"] is None]
    text = "These products earn no margin, so they are made only where no goal suffers: %(names)s."
    yield text, compress(products.codes, is_wanted & (products.margin == 0))
    text = "These products have no unit cost, so any stock of them counts as none: %(names)s."
    yield text, compress(products.codes, problem.has_route & (products.unit_cost == 0))

    text = "These periods share a position, and are taken as listed: %(names)s."
    yield text, [row["code"] for row in _sharing(tables["periods"], "position")]
    text = "These goals share a priority, and are taken as listed: %(names)s."
    yield text, [row["goal"] for row in _sharing(tables["goals"], "priority")]


def _sharing(rows: list[Row], column: str) -> list[Row]:
    counts = Counter(row[column] for row in rows)
    return [row for row in rows if counts[row[column]] > 1]
