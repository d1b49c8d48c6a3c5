"""From empty tables to a planner's first plan."""

from django.utils.translation import gettext as _

from webapp.home.guides.steps import Guide, Step
from webapp.plants.models import Plant
from webapp.runs.inputs import empty_tables
from webapp.runs.planners import Planner
from webapp.tables.departments import all_departments
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


def checklist(plant: Plant, planner: Planner) -> Guide:
    stored, department = Stored(plant), all_departments()[planner.department]
    empty = empty_tables(planner, stored)
    steps = [
        Step(table.label, table.help_text, plant.url(table.route, table.name), table not in empty)
        for table in (all_tables()[name] for name in planner.needs)
    ]
    groups = [all_tables()[name] for name in department.tables if all_tables()[name].is_settings]
    steps.append(
        Step(
            _("Settings"),
            _("Your own times and costs. A plan can be made without them, but is then rougher."),
            f"{plant.url('settings')}#{groups[0].name}",
            is_done=any(stored.query(group).exists() for group in groups),
            is_optional=True,
        )
    )
    has_plan = not empty and plant.runs.with_plan(planner.name).exists()
    steps.append(
        Step(
            planner.label,
            _("Look over the times and costs under Settings, and press Plan."),
            plant.url("planner", planner.name),
            has_plan,
        )
    )
    return Guide(_("Getting started"), steps)
