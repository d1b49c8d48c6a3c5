from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from webapp.plants import columns
from webapp.plants.columns import Kind, Row, Text
from webapp.plants.rows import About, PlantRow, RowFaults, Tabled, holds, unique

WEEKDAYS: dict[str, Text] = {
    "mon": _("Monday"),
    "tue": _("Tuesday"),
    "wed": _("Wednesday"),
    "thu": _("Thursday"),
    "fri": _("Friday"),
    "sat": _("Saturday"),
    "sun": _("Sunday"),
}


class Plant(Tabled):
    about = About("general_settings", _("General"), key=())

    name = columns.text(_("Plant name"), default="Plant")
    time_zone = columns.code(
        _("Time zone"),
        _("All times are read and shown in it. If you change it, they keep their clock readings."),
        kind=Kind.ZONE,
        default="UTC",
    )
    currency = columns.text(
        _("Currency"), _("Shown beside money, such as EUR or R$."), max_length=8
    )
    locale = columns.code(
        _("Number and date style"),
        _("Such as en_GB or pt_BR. It settles what 1.500 and 03/04/2027 mean in a file."),
        kind=Kind.LOCALE,
    )
    start = columns.moment(
        _("Plans start at"), _("A plan's first moment. Leave it blank to plan from now.")
    )
    departments = models.JSONField(default=list)
    credit = models.TextField(default="")  # where an example's figures come from
    example = models.CharField(max_length=64, default="")  # the one that it was opened from
    copied_from = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")

    def url(self, route: str, *arguments: object) -> str:
        return reverse(route, args=[self.pk, *arguments])


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    SCHEDULER = "scheduler", _("Scheduler")
    OWNER = "owner", _("Owner")


ROLES = Role.values


class Membership(models.Model):
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=16, choices=Role)

    class Meta:
        constraints = [unique("user")]

    def has_role(self, role: Role) -> bool:
        """Each role may do all that the ones before it may."""
        return ROLES.index(self.role) >= ROLES.index(role)

    @property
    def may_edit(self) -> bool:
        return self.has_role(Role.SCHEDULER)

    @property
    def is_owner(self) -> bool:
        return self.has_role(Role.OWNER)


class Shift(PlantRow):
    about = About(
        "shifts",
        _("Shifts"),
        _("The weekly working hours of each calendar. A machine with no calendar never stops."),
        key=("calendar", "weekday", "start"),
    )

    calendar = columns.code(
        _("Calendar"),
        _("A name of your choice, such as “two shifts”. Machines refer to it."),
        required=True,
        defines="calendar",
        suggests="calendar",
    )
    weekday = columns.choice(_("Weekday"), _("The day it starts."), WEEKDAYS, required=True)
    start = columns.clock(_("Start"), _("Such as 06:00."), required=True)
    end = columns.clock(
        _("End"), _("Up to 24:00. An end at or before the start is on the next day."), required=True
    )

    class Meta:
        constraints = [unique("calendar", "weekday", "start")]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        if row["start"] == 24 * 60:
            yield "start", gettext("A shift cannot start at 24:00. Use 00:00 on the next day.")


class Downtime(PlantRow):
    about = About(
        "downtime",
        _("Downtime"),
        _("Holidays, maintenance and breakdowns. Work pauses and goes on afterwards."),
        key=("start", "end", "machine", "calendar"),
    )

    start = columns.moment(_("Start"), required=True)
    end = columns.moment(_("End"), _("With no time of day, 00:00 on that date."), required=True)
    machine = columns.code(
        _("Machine"), _("With no machine and no calendar, the whole plant stops."), uses="machine"
    )
    calendar = columns.code(
        _("Calendar"), _("Stops every machine on this calendar."), uses="calendar"
    )
    reason = columns.text(_("Reason"))

    class Meta:
        constraints = [holds("in_order", end__gt=models.F("start"))]

    @staticmethod
    def row_faults(row: Row) -> RowFaults:
        if row["end"] <= row["start"]:
            yield "end", gettext("The end must be after the start. A whole day ends on the next.")
