"""The figures and tables of the load report."""

from collections import defaultdict

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from webapp.plants.columns import Kind, Row
from webapp.runs.columns import choice, moment, number, text
from webapp.runs.report import Report, ResultTable

GROUP = text("machine_group", _("Machine group"))
WEEK = moment("week_end", _("Week ending"), Kind.DEADLINE)
RELEASED = number("released_hours", _("Released"), "h")
UNRELEASED = number("unreleased_hours", _("Not released"), "h")
FIGURES = (RELEASED, UNRELEASED, number("overdue_hours", _("Overdue"), "h"))


def named(report: Report, table: str) -> list[Row]:
    """With each group's name for people, such as “wide looms”."""
    names = {department: gettext(name) for department, name in report.drawing["names"].items()}
    return [
        row | {"machine_group": names[row["department"]] % row["group"]}
        for row in report.tables[table]
    ]


def weeks_by_group(report: Report) -> dict[str, list[Row]]:
    """The group that falls furthest behind comes first, then the fullest."""
    groups = defaultdict(list)
    for row in named(report, "weeks"):
        groups[row["machine_group"]].append(row)

    def tightness(rows: list[Row]) -> tuple[float, float]:
        behind = -min(0, *(row["spare_hours"] or 0 for row in rows)) / (rows[0]["machines"] or 1)
        return behind, max(row["load_pct"] or 0 for row in rows)

    return dict(sorted(groups.items(), key=lambda pair: tightness(pair[1]), reverse=True))


WEEKS = ResultTable(
    "weeks",
    _("Weeks"),
    (
        *(GROUP, WEEK, RELEASED, UNRELEASED),
        number("capacity_hours", _("Capacity"), "h"),
        number("load_pct", _("Load"), "%"),
        number("spare_hours", _("Spare so far"), "h"),
        choice(
            "state",
            _("State"),
            {
                "overdue": _("Overdue"),
                "behind": _("Behind"),
                "early": _("Start early"),
                "room": _("Has room"),
                "unknown": _("No capacity given"),
                "later": _("Later"),
            },
            tones=(("overdue", "error"), ("behind", "error"), ("early", "warning")),
        ),
    ),
    _("A full week is no trouble while there are spare hours so far: start its work early."),
    lambda report, _chosen: [row for rows in weeks_by_group(report).values() for row in rows],
)
WORK = ResultTable(
    "work",
    _("The work behind it"),
    (
        GROUP,
        WEEK,
        text("order", _("Order or lot")),
        text("product", _("Product")),
        moment("due", _("Due off the machines"), Kind.DEADLINE),
        number("hours", _("Work"), "h", 1),
        choice("released", _("Released"), {"yes": _("Yes"), "no": _("Not yet")}),
    ),
    _("Work that fits several groups is shared between them, so as to level their load."),
    lambda report, _chosen: named(report, "work"),
)
