"""Works out the lots that the orders with a shade would be cut into."""

import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import count

from django.utils.translation import gettext as _

from planning.dyeing import cutting
from planning.dyeing.cutting import Piece
from planning.dyeing.problem import Lot
from planning.dyeing.routes import allowed_recipes
from planning.worktime import DAY
from webapp.dyeing.problem import dyeing_problem
from webapp.orders.terms import terms_of
from webapp.plants.columns import Row, amount
from webapp.runs.report import Report
from webapp.tables.schema import all_tables
from webapp.tables.snapshot import Snapshot

MOST_LOTS = 20_000
AT_ONCE = -math.inf  # when cloth is ready that waits for nothing


@dataclass(frozen=True)
class NewLot:
    row: Row
    product: str
    shares: dict[str, Decimal]  # metres by order
    vessel_kg: float

    @property
    def fill(self) -> float | None:
        return float(self.row["kg"]) / self.vessel_kg if math.isfinite(self.vessel_kg) else None


class Cutter:
    """`loom_plan` says when cloth comes, and how much stock leaves to weave."""

    def __init__(
        self, snapshot: Snapshot, loom_plan: Report | None, share_within_days: float
    ) -> None:
        self.notes: list[str] = []
        self._snapshot, self._problem = snapshot, dyeing_problem(snapshot)
        self._share_within = share_within_days * DAY
        self._orders, self._shades = snapshot.by_code("orders"), snapshot.by_code("shades")
        self._products = snapshot.by_code("products")
        self._customers = snapshot.by_code("customers")
        self._fabrics = {row["product"]: row for row in snapshot.tables["fabrics"]}
        self._has_loom_plan = loom_plan is not None
        self._in_loom_plan = (
            {row["order"] for row in loom_plan.tables["orders"]} if loom_plan else set()
        )
        self._woven: dict[str, list[Piece]] = defaultdict(list)
        for run in loom_plan.tables["runs"] if loom_plan else []:
            ready = datetime.fromisoformat(run["end"]).timestamp()
            self._woven[run["order"]].append(Piece(run["order"], run["metres"], ready))
        for row in loom_plan.tables.get("woven", []) if loom_plan else []:
            self._in_loom_plan.add(row["order"])
            if row["metres"]:
                self._woven[row["order"]].append(Piece(row["order"], row["metres"], AT_ONCE))
        taken = set(snapshot.by_code("dye_lots"))
        self._codes = (code for n in count(1) if (code := f"L{n:04}") not in taken)

    def cut(self, already_cut: set[str]) -> list[NewLot]:
        cloths: dict[tuple[str, str], list[Piece]] = defaultdict(list)
        for code, order in self._orders.items():
            if order["shade"] and code not in already_cut:
                if obstacle := self._obstacle(order):
                    self._note(code, obstacle)
                else:
                    cloths[order["product"], order["shade"]] += self._pieces(order)
        return [
            lot
            for (product, shade), pieces in cloths.items()
            for batch in cutting.batches(pieces, self._share_within)
            for lot in self._cut_batch(self._fabrics[product], shade, batch)
        ]

    def _obstacle(self, order: Row) -> str:
        fabric = self._fabrics.get(order["product"])
        if order["shade"] not in self._shades:
            return _("there is no “%(shade)s” under Shades.") % order
        if not fabric or not fabric["grams_per_m"]:
            return _("%(product)s has no weight under Fabrics.") % order
        if fabric["dye_recipe"] and fabric["dye_recipe"] not in self._problem.recipes:
            return _("there is no “%(dye_recipe)s” under Dye recipes.") % fabric
        if self._has_loom_plan and order["code"] not in self._in_loom_plan:
            return _("it is not in that loom plan.")
        return ""

    def _pieces(self, order: Row) -> list[Piece]:
        if self._has_loom_plan:
            return self._woven[order["code"]]
        ready = order["release"].timestamp() if order["release"] else AT_ONCE
        return [Piece(order["code"], float(order["quantity"]), ready)]

    def _cut_batch(self, fabric: Row, shade: str, pieces: list[Piece]) -> list[NewLot]:
        """Where the whole batch fits no vessels, its smallest orders are left out until it does."""
        metres: dict[str, float] = defaultdict(float)
        for piece in pieces:
            metres[piece.order] += piece.metres
        kg_per_metre = amount(fabric["grams_per_m"]) / 1000
        for smallest in sorted(metres, key=metres.__getitem__):
            total = sum(piece.metres for piece in pieces)
            limits = self._limits(fabric, shade, total)
            heaviest = max((high for _low, high in limits), default=0.0)
            is_sane = total * kg_per_metre <= MOST_LOTS * heaviest
            if is_sane and (lengths := cutting.lot_lengths(limits, total, kg_per_metre)):
                weights = [length * kg_per_metre for length in lengths]
                filled = cutting.fill(pieces, lengths)
                return [
                    self._lot(fabric, shade, kg, parts, cutting.vessel_for(limits, kg) or math.inf)
                    for kg, parts in zip(weights, filled, strict=True)
                ]
            kg = self._snapshot.formats.number(metres[smallest] * kg_per_metre, 1)
            self._note(smallest, _("no recipe and machines take its %s kg.") % kg)
            pieces = [piece for piece in pieces if piece.order != smallest]
        return []

    def _limits(self, fabric: Row, shade: str, metres: float) -> cutting.Limits:
        depth, kg_per_metre = self._shades[shade]["depth"], amount(fabric["grams_per_m"]) / 1000
        cloth = Lot("", fabric["fibre"], depth, None, metres, fabric["dye_recipe"])
        recipes = allowed_recipes(self._problem, cloth)
        return [
            span for r in recipes for span in cutting.load_limits(self._problem, r, kg_per_metre)
        ]

    def _note(self, order: str, reason: str) -> None:
        self.notes.append(
            _("Order %(order)s is not cut: %(why)s") % {"order": order, "why": reason}
        )

    def _lot(self, fabric: Row, shade: str, kg: float, parts: list[Piece], vessel: float) -> NewLot:
        metres: dict[str, float] = defaultdict(float)
        for part in parts:
            metres[part.order] += part.metres
        shares = {order: round(Decimal(length), 3) for order, length in metres.items()}
        settings, dues, cost = self._snapshot.settings, [], Decimal(0)
        for code, length in shares.items():
            order = self._orders[code]
            terms = terms_of(order, self._products, self._customers, settings)
            lead_days = amount(terms.transit_days) + amount(settings["dye_finishing_days"])
            dues.append(order["due"] - timedelta(seconds=round(lead_days * DAY)))
            cost += terms.late_cost_per_day * length / order["quantity"]
        ready = max(part.ready for part in parts)
        row = {
            "code": next(self._codes),
            "order": next(iter(shares)) if len(shares) == 1 else None,
            "fibre": fabric["fibre"],
            "shade": shade,
            "kg": max(round(Decimal(kg), 3), Decimal("0.001")),
            "metres": sum(shares.values()),
            "recipe": fabric["dye_recipe"],
            "release": None if ready == AT_ONCE else datetime.fromtimestamp(ready, UTC),
            "due": min(dues),
            "late_cost_per_day": round(cost, 2) if cost >= 1 else round(cost, 6),
        }
        return NewLot(all_tables()["dye_lots"].defaults() | row, fabric["product"], shares, vessel)
