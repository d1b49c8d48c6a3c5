"""Charts with several views, which static/js/picker.js lets the reader pick from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from webapp.plants.formats import Formats
from webapp.runs import figures
from webapp.runs.figures import INK, Data, Figure, plain

TEMPLATE = "charts/picker.html"
HATCHING = {"size": 6, "solidity": 0.2, "fillmode": "overlay", "fgcolor": "#fff", "fgopacity": 1}
FIGURES_A_VIEW = 6


@dataclass(frozen=True)
class View:
    label: str
    figures: Sequence[Figure]


def as_data(views: Sequence[View], formats: Formats, first: int = 0) -> dict[str, Any]:
    return {
        "views": [
            {"label": view.label, "figures": list(map(vars, view.figures))} for view in views
        ],
        "first": first,
        "separators": figures.as_data([], formats)["separators"],
    }


def in_sixes(named: Sequence[tuple[str, Figure]]) -> list[View]:
    """Views of a few small figures each, labelled with their names."""
    parts = [named[at : at + FIGURES_A_VIEW] for at in range(0, len(named), FIGURES_A_VIEW)]
    return [View(", ".join(name for name, _ in part), [f for _, f in part]) for part in parts]


def bars(name: str, values: Sequence[float | None], colour: str, hatch: str = "") -> Data:
    marker: dict[str, Any] = {"color": colour}
    if hatch:
        marker["pattern"] = {"shape": hatch, **HATCHING}
    return {"type": "bar", "name": name, "y": values, "marker": marker}


def line(name: str, values: Sequence[float | None], colour: str = INK, **style: Any) -> Data:
    look = {"line": {"color": colour, **style}, "hoverlabel": {"namelength": -1}}
    return {"mode": "lines", "name": name, "y": values, **look}


def by_period(title: str, periods: Sequence[str], traces: Sequence[Data], unit: str) -> Figure:
    """Stacked bars, and lines that run level across each period, as a capacity does."""
    names, drawn = [plain(period) for period in periods], []
    edges = [place + side for place in range(len(names)) for side in (-0.5, 0.5)]
    for trace in traces:
        if trace.get("type") == "bar":
            drawn.append(trace | {"x": names})
        else:
            steps = [value for value in trace["y"] for _side in range(2)]
            drawn.append(trace | {"x": edges, "y": steps, "xaxis": "x2", "hoverinfo": "skip"})
            # The line has an axis of its own, so its figures come from unseen points.
            unseen = {"mode": "markers", "marker": {"color": INK, "opacity": 0}}
            drawn.append(trace | unseen | {"x": names, "showlegend": False})
    span = {"range": [-0.5, len(names) - 0.5]}
    layout = titled(title, unit) | {
        "barmode": "relative",
        "xaxis": {"type": "category", "showgrid": False, "nticks": 13, **span},
        "xaxis2": {"overlaying": "x", "visible": False, "fixedrange": True, **span},
    }
    return Figure(drawn, layout)


def with_legend(figure: Figure) -> Figure:
    """A legend of its own, for a figure whose neighbours show other things."""
    return Figure(figure.traces, figure.layout | {"showlegend": len(figure.traces) > 1})


def titled(title: str, unit: str) -> dict[str, Any]:
    """The layout of a small figure among others."""
    heading = {"text": f"<b>{plain(title)}</b>", "font": {"size": 13}, "x": 0.02, "y": 0.96}
    return {
        "height": 250,
        "title": heading | {"yanchor": "top"},
        "margin": {"t": 36},
        "showlegend": False,
        "hovermode": "x unified",
        "yaxis": {"title": {"text": plain(unit)}, "hoverformat": ",.1~f", "rangemode": "tozero"},
    }
