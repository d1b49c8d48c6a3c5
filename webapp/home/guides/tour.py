"""The story of the demo mill. A step is done once the plant shows it, however that came about."""

from datetime import timedelta
from urllib.parse import urlencode

from django.utils import timezone
from django.utils.translation import gettext as _

from webapp.home.guides.steps import Guide, Step
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.runs.models import Origin
from webapp.tables.models import Change

RUSH_ORDER = {"product": "POP-40", "quantity": 1200, "customer": "SHIRTS", "shade": "sky"}
RUSH = timedelta(days=12)


def tour(plant: Plant) -> Guide:
    return Guide(_("Tour of the demo mill"), [*_planning(plant), *_on_the_floor(plant)])


def _has_changed(plant: Plant, table: str) -> bool:
    """Since the plant was opened."""
    later = plant.change_sets.order_by("pk")[1:]
    return Change.objects.filter(change_set__in=later, table=table).exists()


def _planning(plant: Plant) -> list[Step]:
    def plan(name: str, label: str, explanation: str) -> Step:
        is_done = plant.runs.with_plan(name).exists()
        return Step(label, explanation, plant.url("planner", name), is_done)

    return [
        plan(
            "mix",
            _("Choose the mix"),
            _("Press Plan to see which fabrics earn the most, and which machines set the limit."),
        ),
        plan(
            "weave",
            _("Schedule the looms"),
            _("Press Plan to put the order book on the looms. Loom A07 is still being repaired."),
        ),
        Step(
            _("Cut the dye lots"),
            _("Add the lots that are shown. Each is released when its cloth is woven."),
            plant.url("cut_lots"),
            _has_changed(plant, "dye_lots"),
        ),
        plan(
            "dye",
            _("Schedule the dye house"),
            _("Press Plan. Going from a dark shade to a light one costs a cleaning."),
        ),
    ]


def _on_the_floor(plant: Plant) -> list[Step]:
    def publishing(name: str, label: str, explanation: str) -> Step:
        latest = plant.runs.with_plan(name).exclude(options={"weave_mode": "pooled"}).first()
        url = plant.url("publish", latest.number) if latest else plant.url("planner", name)
        is_done = plant.publications.filter(run__planner_name=name).exists()
        return Step(label, explanation, url, is_done)

    def replanning(name: str, label: str, explanation: str) -> Step:
        replans = plant.runs.with_plan(name).filter(origin=Origin.REPLANNED)
        latest = replans.first()
        url = plant.url("publish", latest.number) if latest else plant.url("current_plan", name)
        return Step(label, explanation, url, plant.publications.filter(run__in=replans).exists())

    wish = timezone.localdate(timezone=Formats.of(plant).zone) + RUSH
    return [
        publishing("weave", _("Publish the loom plan"), _("The floor then works to it.")),
        publishing("dye", _("Publish the dye plan"), _("It then follows the looms' delays.")),
        Step(
            _("Report a breakdown"),
            _("Tap a loom, enter 72 hours, and press Machine down."),
            plant.url("tablet", "weave"),
            _has_changed(plant, "downtime"),
        ),
        replanning(
            "weave",
            _("Re-plan the looms"),
            _("Press Re-plan, see what moved, and publish the new plan."),
        ),
        replanning(
            "dye",
            _("Re-plan the dye house"),
            _("Some cloth now comes later. Press Re-plan, and publish the new plan."),
        ),
        Step(
            _("Promise a rush order"),
            _("A customer wants 1,200 m in twelve days. See what that costs, and book a date."),
            f"{plant.url('promise')}?{urlencode(RUSH_ORDER | {'wish': wish})}",
            plant.runs.filter(origin=Origin.PROMISED).exists(),
        ),
    ]
