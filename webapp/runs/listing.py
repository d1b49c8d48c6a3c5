"""A result table as a page of rows that can be searched and sorted."""

from typing import Any

from django.http import QueryDict

from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.runs.report import ResultTable
from webapp.tables.listing import Listing


def listed_rows(
    table: ResultTable, rows: list[Row], formats: Formats, parameters: QueryDict
) -> dict[str, Any]:
    """For runs/listing.html. Columns that no row fills are left out."""
    filled = [c for c in table.columns if not rows or any(row[c.name] is not None for row in rows)]
    listing = Listing(parameters, filled, formats)
    page = listing.page(listing.select(rows))
    return {"table": table, "listing": listing, "page": page, "rows": list(map(listing.show, page))}
