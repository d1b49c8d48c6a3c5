"""What a breakdown and its end do to a machine's rows of downtime."""

from datetime import datetime

from django.utils.translation import gettext as _

from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.tables.reading.cells import CellError


def gone_down(stop: Row, downtime: list[Row], present: Row | None) -> tuple[Row | None, Row]:
    """The row that it corrects, if any, and the row to keep. A stop at another time is its own."""
    start, own = stop["start"], [old for old in downtime if old["machine"] == stop["machine"]]
    known = next((old for old in own if old["start"] <= start < old["end"]), None)
    if not known and present and start <= present["start"] < stop["end"]:
        known = present  # it began sooner than was first said
    if known is None:
        return None, stop
    kept = {"start": min(start, known["start"]), "reason": stop["reason"] or known["reason"]}
    return known, stop | kept


def ended(stop: Row, at: datetime, formats: Formats) -> Row | None:
    """None if it took no time. Raises CellError."""
    if at < stop["start"]:
        raise CellError(
            _("That time is before it went down, on %s.") % formats.moment(stop["start"])
        )
    return stop | {"end": at} if at > stop["start"] else None
