"""What a department with a board adds to its own declaration."""

from django.utils.translation import gettext_lazy as _

from webapp.tables.departments import Page

BOARD_TABLES = ("progress", "board_settings")


def board_pages(planner: str) -> tuple[Page, ...]:
    return (
        Page("current_plan", _("Current plan"), arguments=(planner,)),
        Page("tablet", _("Report progress"), stands_for="progress", arguments=(planner,)),
    )
