"""The list of suggested processes on a result page."""

from typing import Any

from django.http import QueryDict

from webapp.runs.report import Report
from webapp.sieving import summary
from webapp.sieving.results import shortage_unit, weights_matter
from webapp.tables.snapshot import Snapshot


def panel(report: Report, snapshot: Snapshot, _parameters: QueryDict) -> dict[str, Any]:
    before = report.figures.get("shortage_without_suggestions")
    return {
        "was_asked": before is not None,
        "has_shortage": bool(report.figures["shortage"]),
        "shortage_unit": shortage_unit(report, weights_matter(report)),
        "suggestions": [
            {
                **row,
                "removes": row["removes"] and summary.rounded(row["removes"], snapshot.formats),
                "percent": round(100 * row["removes"] / (before or 1)),
            }
            for row in report.tables.get("suggestions", [])
        ],
    }
