"""From a plant's rows to a mix problem."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from planning.mix.problem import Department, PeriodCosts, Problem, Product, Resource
from planning.result import Message, message, naming
from planning.weaving.problem import Fabric
from planning.worktime import HOUR
from webapp.mix.period import period_end
from webapp.orders.terms import ordered_by
from webapp.plants.columns import Row, amount, limit, optional
from webapp.tables.snapshot import Snapshot


def mix_problem(snapshot: Snapshot) -> tuple[Problem, list[Message]]:
    """With notes on what was left out or assumed."""
    builder = _Builder(snapshot)
    return builder.problem(), builder.messages


class _Builder:
    def __init__(self, snapshot: Snapshot) -> None:
        self.messages: list[Message] = []
        self._snapshot, self._tables, self._settings = snapshot, snapshot.tables, snapshot.settings
        self._timeline = snapshot.timeline()
        self._recipes: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for step in self._tables["dye_steps"]:
            self._recipes[step["recipe"]][step["machine_kind"]] += float(step["hours"])

    def problem(self) -> Problem:
        settings, tables = self._settings, self._tables
        rows = self._snapshot.by_code("products")
        products = [self._product(fabric, rows[fabric["product"]]) for fabric in tables["fabrics"]]
        if settings["mix_minimums"] == "orders":
            products = self._with_firm_orders(products, rows)
        self._note_gaps(rows)
        looms = self._resources(Department.WEAVING, tables["looms"], "group", _picks_an_hour)
        vessels = self._resources(Department.DYEING, self._limited_machines(), "kind", _most_load)
        return Problem(
            products=tuple(products),
            resources=(*looms, *vessels),
            panels={(r["loom_group"], r["fabric_group"]): r["panels"] for r in tables["loom_fits"]},
            selling_share=amount(settings["selling_cost_pct"]) / 100,
            is_gross=settings["mix_goal"] == "gross",
            costs=PeriodCosts(
                *(amount(settings[f"{n}_cost"]) for n in ("admin", "weaving", "dyeing"))
            ),
        )

    def _note(self, template: str, names: list[str]) -> None:
        self.messages += naming(template, names)

    def _product(self, fabric: Row, row: Row) -> Product:
        woven = Fabric(
            fabric["group"],
            float(fabric["picks_per_cm"]),
            float(fabric["efficiency_pct"] / 100),
            float(fabric["seconds_pct"] / 100),
        )
        kilograms = amount(fabric["grams_per_m"]) / 1000 / (1 - amount(fabric["redye_pct"]) / 100)
        recipe = self._recipes.get(fabric["dye_recipe"], {})
        return Product(
            code=row["code"],
            price=optional(row["price"]),
            unit_cost=amount(row["unit_cost"]),
            least=amount(row["min_quantity"]),
            most=limit(row["max_quantity"]),
            fabric_group=woven.group,
            picks=woven.picks_per_metre if self._tables["looms"] else 0.0,
            dyeing={kind: kilograms * hours for kind, hours in recipe.items()},
        )

    def _with_firm_orders(self, products: list[Product], rows: dict[str, Row]) -> list[Product]:
        firm = [order for order in self._tables["orders"] if order["for_stock"] != "yes"]
        ordered = ordered_by(period_end(self._snapshot), firm)
        needed = {p.code: float(ordered[p.code]) - amount(rows[p.code]["stock"]) for p in products}
        text = "Firm orders raise the least to make of: %(names)s."
        self._note(text, [p.code for p in products if needed[p.code] > p.least])
        text = "Firm orders are above the most to sell, which is raised to match, for: %(names)s."
        self._note(text, [p.code for p in products if needed[p.code] > p.most])
        return [
            replace(p, least=max(p.least, needed[p.code]), most=max(p.most, needed[p.code]))
            for p in products
        ]

    def _note_gaps(self, products: dict[str, Row]) -> None:
        fabrics = self._tables["fabrics"]
        woven = {fabric["product"] for fabric in fabrics}
        text = "Products with no row under Fabrics have no known load, and are left out: %(names)s."
        self._note(text, [code for code in products if code not in woven])
        dyed = [fabric for fabric in fabrics if fabric["dye_recipe"]]
        text = "These fabrics take no dye-house time, as their recipe has no steps: %(names)s."
        self._note(text, [f["product"] for f in dyed if f["dye_recipe"] not in self._recipes])
        text = "These fabrics take no dye-house time, as they have no weight: %(names)s."
        self._note(text, [f["product"] for f in dyed if not f["grams_per_m"]])
        kinds = {machine["kind"] for machine in self._tables["dye_machines"]}
        text = (
            "Recipes use kinds of which there is no machine, and which so set no limit: %(names)s."
        )
        self._note(
            text, sorted({kind for steps in self._recipes.values() for kind in steps} - kinds)
        )
        if fabrics and not self._tables["looms"]:
            self.messages.append(message("There are no looms, so weaving sets no limit."))

    def _limited_machines(self) -> list[Row]:
        """One machine that takes any load frees its whole kind."""
        machines = self._tables["dye_machines"]
        free = {machine["kind"] for machine in machines if machine["max_kg"] is None}
        mixed = {machine["kind"] for machine in machines if machine["max_kg"]} & free
        self._note(
            "These kinds set no limit, as a machine has no most load: %(names)s.", sorted(mixed)
        )
        return [machine for machine in machines if machine["kind"] not in free]

    def _resources(
        self, department: Department, machines: list[Row], by: str, rate: Callable[[Row], float]
    ) -> list[Resource]:
        groups: dict[str, list[Row]] = defaultdict(list)
        for machine in machines:
            groups[machine[by]].append(machine)
        return [
            Resource(
                department,
                name,
                capacity=sum(rate(machine) * self._hours(machine) for machine in members),
                machines=len(members),
                per_hour=sum(map(rate, members)),
            )
            for name, members in groups.items()
        ]

    def _hours(self, machine: Row) -> float:
        if self._settings["mix_hours"] is not None:
            return float(self._settings["mix_hours"])
        timeline = self._timeline
        worked = timeline.calendar(machine["code"], machine["calendar"]).worked
        seconds = worked(timeline.seconds(period_end(self._snapshot)))
        return max(0, seconds - worked(timeline.seconds(machine["free_from"]))) / HOUR


def _picks_an_hour(loom: Row) -> float:
    return 60 * float(loom["picks_per_min"])


def _most_load(machine: Row) -> float:
    return float(machine["max_kg"])
