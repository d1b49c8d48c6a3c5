"""The knitting plan's charts."""

from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from webapp.runs.figures import WARM, Figure, as_data, plain
from webapp.runs.gantt import BarKind, Gantt, on_the_wall
from webapp.runs.report import Report
from webapp.tables.snapshot import Snapshot

FEWEST_DAILY_TICKS = 12
MOST_TYPES_SHOWN = 60
SPARE = "#c9d6ee"


def gantt(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    formats, products = snapshot.formats, snapshot.by_code("products")
    chart = Gantt(
        {
            BarKind.WORK: _("Knitting, a colour per style"),
            BarKind.SETUP: _("Cylinder change"),
            BarKind.SHORT_SETUP: _("Needle change"),
        }
    )
    machines = report.tables["machines"]
    chart.add_rows([(row["machine"], row["cylinders"]) for row in machines], report.drawing)
    for style in report.tables["styles"]:
        code, product = style["product"], products[style["product"]]
        total = _("%s in the whole plan") % formats.quantity(style["quantity"], product["unit"], 0)
        chart.add_subject(code, code, list(filter(None, [product["name"], total])))
    for run in report.tables["runs"]:
        quantity = formats.quantity(run["quantity"], products[run["product"]]["unit"], 0)
        line = _("%(quantity)s on cylinder %(cylinder)s, for a margin of %(margin)s") % {
            "quantity": quantity,
            "cylinder": run["cylinder"],
            "margin": formats.money(run["margin"]),
        }
        chart.add_work(run["machine"], run["product"], False, run, line, run["cylinder"])
    for setup in report.tables["setups"]:
        machine, style, needles = setup["machine"], setup["product"], setup["needles_start"]
        if setup["kind"] == "cylinder_change":
            names = {"old": setup["from_cylinder"] or _("none"), "new": setup["cylinder"]}
            line = _("Cylinder change from %(old)s to %(new)s") % names
            chart.add_bar(machine, style, BarKind.SETUP, (setup["start"], needles), line)
        if needles != setup["end"]:
            chart.add_bar(
                machine, style, BarKind.SHORT_SETUP, (needles, setup["end"]), _("Needle change")
            )
    return chart.data()


def cylinders_in_use(report: Report, snapshot: Snapshot) -> dict[str, Any]:
    """A strip for each type, the scarcest first, cut wherever its number in use changes."""
    rows = sorted(report.tables["cylinders"], key=lambda row: row["owned"] - row["most_in_use"])
    rows = [row for row in rows if row["owned"]][:MOST_TYPES_SHOWN]
    first, last = (datetime.fromisoformat(report.figures[name]) for name in ("start", "finish"))
    period = last - first
    spare, full = _strips(_("Some to spare"), SPARE), _strips(_("All in use"), WARM)
    for row in rows:
        steps = report.drawing["in_use"][row["cylinder"]]
        ends = [*(moment for moment, _count in steps[1:]), report.figures["finish"]]
        for (start, count), end in zip(steps, ends, strict=True):
            opens, closes = (datetime.fromisoformat(on_the_wall(m)) for m in (start, end))
            trace = full if count >= row["owned"] else spare
            trace["base"].append(opens.isoformat())
            trace["x"].append(1000 * (closes - opens).total_seconds())
            trace["y"].append(plain(row["cylinder"]))
            label = _("%(count)d of %(owned)d") % {**row, "count": count}
            trace["customdata"].append(label)
            trace["text"].append(label if closes - opens > period / 16 else "")
    layout = {
        "height": 90 + 22 * len(rows),
        "barmode": "overlay",
        "bargap": 0.18,
        "showlegend": True,
        "xaxis": {
            "type": "date",
            # Over a few days, ticks fall between midnights and a date alone would repeat.
            "tickformat": "%a %e %b" if period.days >= FEWEST_DAILY_TICKS else "%H:%M<br>%a %e %b",
            "hoverformat": "%a %e %b, %H:%M",
        },
        "yaxis": {
            "type": "category",
            "categoryarray": [plain(row["cylinder"]) for row in reversed(rows)],
            "showgrid": False,
        },
    }
    return as_data([Figure([full, spare], layout)], snapshot.formats)


def _strips(name: str, colour: str) -> dict[str, Any]:
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "marker": {"color": colour, "line": {"color": "#fff", "width": 1}},
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "constraintext": "none",
        "textfont": {"size": 11},
        "hovertemplate": "%{y}: %{customdata}<br>%{base}<extra></extra>",
        **{field: [] for field in ("base", "x", "y", "text", "customdata")},
    }
