"""Plotly figures as data, which static/js/figures.js draws in the pages' own style."""

import html
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from webapp.plants.formats import Formats

ACCENT, NEUTRAL, WARM, GOOD, BAD = "#34459a", "#8b93a6", "#d9992b", "#3f8f63", "#c4261a"
INK, PALE, GREY = "#1d2433", "#8fa3e0", "#c5cad6"
RIVAL_LINES = ({"color": NEUTRAL, "dash": "dot"}, {"color": WARM, "dash": "dash"})
Data = dict[str, Any]  # as Plotly takes it: a trace, a layout, or all of a chart


@dataclass(frozen=True)
class Figure:
    traces: list[dict[str, Any]]
    layout: dict[str, Any]


@dataclass(frozen=True)
class Line:
    name: str
    values: Sequence[float]


def plain(text: object) -> str:
    """Plotly reads markup in labels, and users' names must stay text."""
    return html.escape(str(text), quote=False)


def as_data(figures: Sequence[Figure], formats: Formats) -> dict[str, Any]:
    separators = ",." if formats.decimal_mark == "," else ".,"
    return {"figures": [asdict(figure) for figure in figures], "separators": separators}


def curve(
    counts: Sequence[float],
    lines: Sequence[Line],
    x_title: str,
    y_title: str,
    mark: tuple[float, float, str] | None,
) -> Figure:
    """Money against a number of machines. The last line is the plan's own, and `mark` its place."""
    styles = [*RIVAL_LINES[: len(lines) - 1], {"color": ACCENT, "width": 3}]
    traces: list[dict[str, Any]] = [
        {"x": counts, "y": line.values, "name": plain(line.name), "mode": "lines", "line": style}
        for line, style in zip(lines, styles, strict=True)
    ]
    if mark:
        point = {"x": [mark[0]], "y": [mark[1]], "text": [plain(mark[2])], "mode": "markers+text"}
        look = {"textposition": "bottom right", "marker": {"color": ACCENT, "size": 11}}
        traces.append(
            point | look | {"showlegend": False, "hoverinfo": "skip", "cliponaxis": False}
        )
    step = math.ceil((max(counts) - min(counts) + 1) / 40) * (5 if len(counts) > 14 else 1)
    layout = {
        "showlegend": len(lines) > 1,
        "hovermode": "x unified",
        "xaxis": {"title": {"text": plain(x_title)}, "dtick": step},
        "yaxis": {"title": {"text": plain(y_title)}, "hoverformat": ",.0f"},
    }
    return Figure(traces, layout)
