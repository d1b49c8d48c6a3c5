"""What the dispatch lists and setup sheets hold."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime, time, timedelta

from django.utils.dateformat import format as format_date
from django.utils.translation import gettext as _

from planning.board.bars import Bar, Pin, lines_of
from planning.worktime import DAY, Calendar, Span
from webapp.board.effects import duration
from webapp.board.plans import Plan
from webapp.board.printing import Section
from webapp.plants.columns import amount


def shifts_in(calendar: Calendar, plan: Plan, span: Span) -> Iterator[Span]:
    """Those that reach into a span."""
    first = plan.timeline.moment(span[0]).date()
    for days in range(-1, (span[1] - span[0]) // DAY + 2):
        for opens, closes in plan.timeline.shifts_on(first + timedelta(days), calendar):
            if opens < span[1] and closes > max(span[0], 0):
                yield opens, closes


def dispatch_lists(
    plan: Plan, span: Span, machine: str, by_machine: bool, over: Collection[int]
) -> list[Section]:
    """`over` holds the bars that the floor has finished, or whose work is deleted."""
    lines = lines_of(plan.bars)
    details = dict(zip(plan.bars, plan.adapter.details(plan.bars, plan.snapshot), strict=True))
    wholes = _whole_runs(plan)
    found: dict[tuple[str, Span], list[list[str]]] = defaultdict(list)
    for code, station in plan.shop.stations.items():
        for shift in (
            sorted(shifts_in(station.calendar, plan, span)) if machine in ("", code) else []
        ):
            for before, bar in zip([None, *lines[code]], lines[code], strict=False):
                if bar.setup_start < shift[1] and bar.end > shift[0] and bar.id not in over:
                    row = _row(plan, before, bar, shift, wholes[bar.id], *details[bar])
                    found[code if by_machine else "", shift].append(row)
    headings = [_("Machine"), str(plan.adapter.job_label), _("Details"), _("Setup"), _("Start")]
    amounts = [_("Quantity")] if plan.shop.is_batch else [_("Whole run"), _("This shift")]
    headings += [_("End"), *amounts, _("Made"), _("Notes")]
    sections, last = [], None
    for (code, shift), rows in found.items() if by_machine else sorted(found.items()):
        opens, closes = map(plan.timeline.moment, shift)
        title = f"{_long_day(opens)}, {opens:%H:%M} – {closes:%H:%M}"
        if opens.time() == closes.time() == time():
            title = _long_day(opens)
        title = f"{code} · {title}" if code else title
        sections.append(
            Section(title, headings, rows, (6, 7), starts_page=not code or code != last)
        )
        last = code
    return sections


def _whole_runs(plan: Plan) -> dict[int, float]:
    """By bar. One that is under way holds only the rest, but the floor counts from its start."""
    running = [report for report in plan.adapter.reports(plan.snapshot) if not report.is_over]
    begun = {report.machine: amount(report.row["quantity"]) for report in running}
    return {
        bar.id: max(bar.quantity, begun.get(bar.machine, 0) if bar.pin == Pin.STARTED else 0)
        for bar in plan.bars
    }


def _row(
    plan: Plan, before: Bar | None, bar: Bar, shift: Span, whole: float, detail: str, unit: str
) -> list[str]:
    shop, formats = plan.shop, plan.formats
    worked = shop.stations[bar.machine].calendar.worked

    def clock(moment: float) -> str:
        is_in_shift = shift[0] <= moment <= shift[1]
        return format_date(plan.timeline.moment(moment), "H:i" if is_in_shift else "D j M, H:i")

    inside = worked(min(bar.end, shift[1])) - worked(max(bar.start, shift[0]))
    share = max(0, inside) / max(1, worked(bar.end) - worked(bar.start))
    setup = 0 if bar.pin == Pin.STARTED or bar.start < shift[0] else shop.setup(before, bar)
    setting_up = duration(setup, formats) if setup else ""
    if setup and not shop.is_batch:
        setting_up = _("%(hours)s from %(start)s") % {
            "hours": setting_up,
            "start": clock(bar.setup_start),
        }
    times = [clock(bar.start), clock(bar.end)]
    quantities = [bar.quantity] if shop.is_batch else [whole, bar.quantity * share]
    amounts = [plan.show_quantity(round(quantity), unit) for quantity in quantities]
    return [bar.machine, bar.job, detail, setting_up, *times, *amounts, "", ""]


def setup_sheets(plan: Plan, span: Span, machine: str) -> list[Section]:
    """A section for each day."""
    table, formats = plan.adapter.setups, plan.formats
    first, last = map(plan.timeline.moment, span)
    rows = [
        row
        for row in plan.report.rows(table)
        if first <= row["start"] < last and machine in ("", row.get("machine") or row.get("loom"))
    ]
    columns = [c for c in table.columns if any(row[c.name] is not None for row in rows)]
    days: dict[str, list[Sequence[str]]] = defaultdict(list)
    for row in sorted(rows, key=lambda row: row["start"]):
        day = _long_day(row["start"].astimezone(formats.zone))
        days[day].append([*(formats.show(column, row[column.name]) for column in columns), ""])
    headings = [*map(formats.heading, columns), _("Done by")]
    numbers = [place for place, column in enumerate(columns) if column.is_number]
    return [Section(day, headings, own, numbers) for day, own in days.items()]


def _long_day(moment: datetime) -> str:
    # Translators: a date, in the letters of Django's `date` filter.
    return format_date(moment, _("l j F Y"))
