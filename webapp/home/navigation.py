"""What frames a plant's pages. A template calls the functions only if it shows them."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from webapp.board.adapters import board_planners
from webapp.home.guides.views import guide_of
from webapp.plants.access import membership_of
from webapp.plants.columns import Text
from webapp.plants.models import Membership, Plant
from webapp.runs.planners import all_planners
from webapp.tables.departments import departments_of
from webapp.tables.schema import row_tables

MOST_DEPARTMENTS_UNFOLDED = 2
PARENT_ROUTES = {
    "api_tokens": "members",
    "invite": "members",
    "delete_plant": "settings",
    "import_preview": "files",
    "undo_import": "history",
    "compare": "scenarios",
}


@dataclass(frozen=True)
class Link:
    label: Text
    url: str


def navigation(request: HttpRequest) -> dict[str, Any]:
    membership = membership_of(request)
    if membership is None:
        return {}
    plant = membership.plant
    return {
        "plant": plant,
        "membership": membership,
        "sections": lambda: _sections(membership),
        "parent_url": lambda: _parent_url(request, plant),
        "is_sidebar_folded": len(plant.departments) > MOST_DEPARTMENTS_UNFOLDED,
        "guide": lambda: guide_of(plant) if membership.may_edit else None,
    }


def _parent_url(request: HttpRequest, plant: Plant) -> str | None:
    """The link that a page stands under, if it has none of its own."""
    assert request.resolver_match
    route, arguments = request.resolver_match.url_name, request.resolver_match.kwargs
    if route in PARENT_ROUTES:
        return plant.url(PARENT_ROUTES[route])
    if "number" in arguments and (run := plant.runs.filter(number=arguments["number"]).first()):
        return plant.url("planner", run.planner_name)
    if route == "rows" and (table := row_tables().get(arguments["name"])):
        pages = [page for department in departments_of(plant) for page in department.pages]
        page = next((page for page in pages if page.stands_for == table.name), None)
        return (
            plant.url(page.route, *page.arguments) if page else plant.url(table.route, table.name)
        )
    return None


def _sections(membership: Membership) -> list[tuple[Text, list[Link]]]:
    plant = membership.plant
    listed: set[str] = set()

    def page(label: Text, route: str, *arguments: str) -> Link:
        return Link(label, plant.url(route, *arguments))

    def tables(*names: str) -> list[Link]:
        """A table that two departments use stands under the first."""
        fresh = [row_tables()[name] for name in names if name in row_tables().keys() - listed]
        listed.update(names)
        return [page(table.label, table.route, table.name) for table in fresh]

    overviews = [page(_("Overview"), "plant"), page(_("Load report"), "load_report")]
    overviews += [page(_("Promise a date"), "promise")] if board_planners(plant) else []
    sections: list[tuple[Text, list[Link]]] = [
        ("", [*overviews, *tables("orders", "products", "customers")])
    ]
    for department in departments_of(plant):
        planners = [p for p in all_planners().values() if p.department == department.name]
        plans = [page(planner.label, "planner", planner.name) for planner in planners]
        for own in department.pages:
            listed.add(own.stands_for)
            if membership.may_edit or not own.is_for_editors:
                plans.append(page(own.label, own.route, *own.arguments))
        sections.append((department.label, [*plans, *tables(*department.tables)]))
    housekeeping = [
        page(_("Import and export"), "files"),
        page(_("Scenarios"), "scenarios"),
        page(_("Settings"), "settings"),
        page(_("Members"), "members"),
        page(_("History"), "history"),
    ]
    return [*sections, (_("Calendar"), tables("shifts", "downtime")), (_("Plant"), housekeeping)]
